#include "io/write/graph_parts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <unordered_set>

namespace isogon::io {

Columns::Columns(const Product& product, const Attributes& attributes, std::set<std::string> reserved,
                 std::string (*respell)(std::string_view))
    : attributes_(attributes) {
  for (const Attribute& attribute : attributes) {
    std::string name = respell != nullptr ? respell(attribute.name()) : attribute.name();
    const std::size_t size = name.size();
    while (!reserved.insert(name).second) name += "_input";
    if (name.size() > size)
      product.losses.push_back(fmt::format("the attribute {} is written as {}, since its name has another use",
                                           excerpt(attribute.name()), excerpt(name)));
    names_.push_back(name);
  }
}

bool any_directed(const Document& document) {
  return std::find(document.directed.begin(), document.directed.end(), true) != document.directed.end();
}

bool has_parallel_edges(const Document& document) {
  std::vector<std::pair<Vertex, Vertex>> pairs;
  pairs.reserve(document.edges.size());
  const bool directed = any_directed(document);
  for (const auto [u, v] : document.edges)
    pairs.emplace_back(directed ? u : std::min(u, v), directed ? v : std::max(u, v));
  std::sort(pairs.begin(), pairs.end());
  return std::adjacent_find(pairs.begin(), pairs.end()) != pairs.end();
}

const Attribute* edge_ids(const Document& document) {
  const auto ids = std::ranges::find(document.edge_attributes, "id", &Attribute::name);
  if (ids == document.edge_attributes.end()) return nullptr;
  std::unordered_set<std::string_view> seen{""};
  for (Index e = 0; e < std::ssize(document.edges); ++e)
    if (!seen.insert(ids->of(e).value_or(Value{}).text).second) return nullptr;
  return &*ids;
}

void note_lost_markup(const Product& product, std::string_view format) {
  std::set<std::string> lost =
      product.document.format == format ? std::set<std::string>() : product.document.native.contents;
  if (format != "dot" && !product.document.pinned.empty()) lost.insert("pins");
  if (!lost.empty())
    product.losses.push_back(fmt::format("{} cannot hold the input's {}", format, fmt::join(lost, ", or its ")));
}

OwnMarkup::OwnMarkup(const Product& product, std::string_view format)
    : native_(product.document.native), is_own_(product.document.format == format) {
  note_lost_markup(product, format);
}

std::string_view OwnMarkup::of_file(std::string_view part) const {
  const auto found = native_.of_file.find(part);
  return is_own_ && found != native_.of_file.end() ? std::string_view(found->second) : "";
}

std::string_view OwnMarkup::find(const Attributes& parts, std::string_view part, Index owner) const {
  const auto found = std::ranges::find(parts, part, &Attribute::name);
  return is_own_ && found != parts.end() ? found->of(owner).value_or(Value{}).text : "";
}

double room_for_boxes(const Product& product, double box_size) {
  constexpr double kBoxesAnEdge = 2.5;
  const double edge = mean_drawn_length(product.graph, product.drawing.positions);
  // A drawing that is already in the boxes' unit stays as it is.
  const double factor = edge > 0 && edge < box_size / 2 ? kBoxesAnEdge * box_size / edge : 1;
  return std::isfinite(factor) ? factor : 1;
}

}  // namespace isogon::io
