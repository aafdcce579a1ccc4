#include "host/job/sizes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/graphviz/node_sizes.h"
#include "io/look/captions.h"
#include "io/look/own_look.h"
#include "isogon/error.h"

namespace isogon::host {
namespace {

[[noreturn]] void refuse_size(const Subject& subject, std::string_view cause) {
  const std::string flag = subject.options.size.empty() ? "radii" : "--size " + subject.options.size;
  throw Error(subject.about(fmt::format("{}: {}", flag, cause)));
}

template <class Radius>
Sizes discs(const Subject& subject, const Radius& radius_of) {
  constexpr double kLargest = 1e15;
  Sizes sizes;
  for (Vertex v = 0; v < subject.graph.size(); ++v) {
    const double radius = radius_of(v);
    if (!(radius >= 0 && radius <= kLargest))
      refuse_size(subject, fmt::format("the vertex {} has the radius {}, but a radius is from 0 to 1e15",
                                       io::excerpt(subject.document.ids[v]), radius));
    // Rounded up, so that what is apart in floats is apart by the user's own numbers.
    const auto rounded = static_cast<float>(radius);
    sizes.shapes.push_back({{0, 0}, rounded < radius ? std::nextafter(rounded, HUGE_VALF) : rounded});
  }
  return sizes;
}

/// How long an edge will be, before any room is made.
double typical_edge(const Subject& subject) {
  constexpr double kWidestRange = 1e12;
  const Positions& start = subject.constraints.start;
  Vec2d total{0, 0};
  if (!subject.graph.has_lengths() && !start.empty())
    subject.graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
      if (is_known(start[u]) && is_known(start[v])) total += {norm(start[u] - start[v]), 1};
    });
  return std::clamp(total.x > 0 ? total.x / total.y : subject.graph.unit, 1 / kWidestRange, kWidestRange);
}

Sizes boxes_of_names(const Subject& subject) {
  constexpr double kTypeAnEdge = 0.22;
  constexpr Vec2d kPadding{0.4, 0.2};  // In sizes of the type.
  const io::Captions captions(subject.document, subject.label_by);
  Sizes sizes{{}, kTypeAnEdge * typical_edge(subject)};
  for (Vertex v = 0; v < subject.graph.size(); ++v) {
    const Vec2d text = io::half_of_text(captions.lines_of(v), 1, io::text_width);
    sizes.shapes.push_back(text.x > 0 ? Shape{narrow((text + kPadding) * sizes.type_size), 0}
                                      : Shape{{0, 0}, static_cast<float>(kPadding.y * sizes.type_size)});
  }
  return sizes;
}

Sizes shapes_of_file(const Subject& subject) {
  if (subject.document.format == "dot") return {io::graphviz_shapes(subject.document), io::kGraphvizTypeSize};
  const io::OwnLook look(subject.document);
  Sizes sizes;
  bool has_any = false;
  for (Vertex v = 0; v < subject.graph.size(); ++v) {
    const std::optional<Shape> own = look.shape_of(v);
    has_any = has_any || own;
    sizes.shapes.push_back(own.value_or(Shape{}));
  }
  if (!has_any) refuse_size(subject, "the file gives its vertices no discs or boxes of their own");
  return sizes;
}

}  // namespace

Sizes sizes_for(const Subject& subject) {
  const auto& [size, radii] = std::tie(subject.options.size, subject.options.radii);
  const Graph& graph = subject.graph;
  if (!radii.empty()) {
    if (radii.size() != graph.size() || !size.empty())
      refuse_size(subject, "there must be one radius for each vertex, and no other size");
    return discs(subject, [&](Vertex v) { return subject.options.radii[v]; });
  }
  if (size.empty() || graph.size() == 0) return {};
  if (size == "labels") return boxes_of_names(subject);
  if (size == "input") return shapes_of_file(subject);
  if (size == "degree") {
    constexpr double kRadiusOfLeaf = 0.07;  // In edges. The area is in proportion to the degree.
    const double unit = kRadiusOfLeaf * typical_edge(subject);
    return discs(subject, [&](Vertex v) { return unit * std::sqrt(std::max<Index>(graph.degree(v), 1)); });
  }
  if (const std::optional<double> radius = io::parse_real(size))
    return discs(subject, [&](Vertex /*v*/) { return *radius; });
  const Attribute* attribute = find_attribute(subject.document.vertex_attributes, size);
  if (attribute == nullptr)
    refuse_size(subject, "the vertices have no such attribute" + io::names_found(subject.document.vertex_attributes));
  return discs(subject, [&](Vertex v) {
    const std::string_view text = io::trimmed(attribute->of(v).value_or(Value{}).text);
    const std::optional<double> radius = text.empty() || io::marks_missing(text) ? 0 : io::parse_real(text);
    if (!radius)
      refuse_size(subject, fmt::format("the vertex {} has {}, which is not a number",
                                       io::excerpt(subject.document.ids[v]), io::excerpt(text)));
    return *radius;
  });
}

std::string given_sizes(const Subject& subject) {
  const Document& document = subject.document;
  const std::string& size = subject.options.size;
  const bool is_measured = size == "labels" || size == "input";
  std::string text =
      fmt::format("{} {}", fmt::join(subject.options.radii, ","), size == "labels" ? subject.label_by : "");
  for (Vertex v = 0; v < document.size() && is_measured; ++v) text.append(document.ids[v]).push_back('\0');
  for (const Attribute& attribute : document.vertex_attributes)
    for (Vertex v = 0; v < document.size() && (is_measured || equals_ignoring_case(attribute.name(), size)); ++v)
      text.append(attribute.of(v).value_or(Value{}).text).push_back('\0');
  return text;
}

}  // namespace isogon::host
