// Places labels greedily, on a coarse raster of what is already on the page.
#include <array>
#include <numbers>

#include "io/picture/scene.h"

namespace isogon::io {
namespace {

constexpr std::size_t kLongestCaption = 40;

class Occupancy {
 public:
  explicit Occupancy(const Vec2d& page)
      : columns_(static_cast<Index>((page.x + 2 * kBorder) / kCell) + 1),
        rows_(static_cast<Index>((page.y + 2 * kBorder) / kCell) + 1),
        taken_(columns_ * rows_) {}

  void take(const Vec2d& from, const Vec2d& to, double width) {
    all_cells(from, to, width, [&](Index cell) { return taken_[cell] = true; });
  }
  bool is_free(const Vec2d& from, const Vec2d& to, double width) const {
    return all_cells(from, to, width, [&](Index cell) { return !taken_[cell]; });
  }

 private:
  static constexpr double kCell = 2;
  static constexpr double kBorder = 700;

  template <class Holds>
  bool all_cells(const Vec2d& from, const Vec2d& to, double width, Holds holds) const {
    const double length = norm(to - from);
    const Vec2d along = length > 0 ? (to - from) * (1 / length) : Vec2d{1, 0};
    const int steps = static_cast<int>(length / kCell * 1.5) + 1;
    const int strips = static_cast<int>(width / kCell * 0.75);
    for (int step = 0; step <= steps; ++step) {
      for (int strip = -strips; strip <= strips; ++strip) {
        const Vec2d at = from + along * (length * step / steps) + perpendicular(along) * (strip * kCell / 1.5) +
                         Vec2d{kBorder, kBorder};
        const Index column = std::clamp<Index>(static_cast<Index>(at.x / kCell), 0, columns_ - 1);
        if (!holds(std::clamp<Index>(static_cast<Index>(at.y / kCell), 0, rows_ - 1) * columns_ + column)) return false;
      }
    }
    return true;
  }

  Index columns_;
  Index rows_;
  std::vector<bool> taken_;
};

/// Graphviz's escapes and markup, as plain words.
std::string plain_text(const Value& value, std::string_view id) {
  std::string plain;
  bool in_tag = false;
  for (std::size_t i = 0; i < value.text.size(); ++i) {
    const char c = value.text[i];
    if (value.kind == Kind::dot_html && (in_tag || c == '<')) {
      in_tag = c != '>';
    } else if (value.kind == Kind::dot_escapes && c == '\\' && i + 1 < value.text.size()) {
      const char code = value.text[++i];
      plain += code == 'N' ? std::string(id) : std::string(1, code == 'n' || code == 'l' || code == 'r' ? ' ' : code);
    } else {
      plain.push_back(static_cast<unsigned char>(c) < ' ' ? ' ' : c);
    }
  }
  return std::string(trimmed(plain));
}

std::string shortened(std::string_view text) {
  std::string_view rest = text;
  for (std::size_t taken = 0; taken < kLongestCaption && !rest.empty(); ++taken) take_character(rest);
  return std::string(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "" : "…");
}

bool try_label(const Scene& scene, Occupancy& page, Vertex v, const std::string& caption, double font,
               std::vector<Text>& labels) {
  const host::Graph& graph = scene.product.graph;
  const Vec2d at = scene.vertex(v);
  const double gap = scene.dot_radius + 4;
  const auto try_at = [&](const Vec2d& start, const Vec2d& along) {
    const Vec2d end = start + along * text_width(caption, font);
    if (!page.is_free(start, end, font * 0.85)) return false;
    page.take(start, end, font * 0.85);
    const Vec2d upright = along.x < 0 ? along * -1.0 : along;
    labels.push_back({caption, start, font, std::atan2(upright.y, upright.x) * 180 / std::numbers::pi, along.x < 0});
    return true;
  };
  Vec2d away{0, 0};
  for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
    const std::span<const Vec2d> bends = scene.product.drawing.bends_of(arc);
    const Vec2d outward = at - (bends.empty() ? scene.vertex(graph.targets[arc]) : scene.to_page(bends[0]));
    if (norm(outward) > 0) away += outward * (1 / norm(outward));
  }
  if (graph.degree(v) == 1 && norm(away) > 0 && (scene.is_phylogeny || graph.has_lengths()) &&
      try_at(at + away * gap, away))
    return true;
  const double side = away.x < 0 ? -1 : 1;
  const double rise = (away.y < 0 ? -1 : 1) * (0.5 * font + 0.5 * gap);
  const std::array<Vec2d, 6> offsets{{{side, 0}, {side, 1}, {side, -1}, {-side, 0}, {-side, 1}, {-side, -1}}};
  return std::ranges::any_of(offsets, [&](const Vec2d& offset) {
    return try_at(at + Vec2d{offset.x * gap, offset.y * rise}, {offset.x, 0});
  });
}

}  // namespace

double text_width(std::string_view text, double size) {
  double width = 0;
  while (!text.empty()) {
    const char32_t character = take_character(text);
    width += character >= 0x2e80 ? 1.05 : (character >= 'A' && character <= 'Z' ? 0.74 : 0.6);
  }
  return width * size;
}

Vec2d far_end(const Text& text) {
  const double radians = text.degrees * std::numbers::pi / 180;
  return text.at + Vec2d{std::cos(radians), std::sin(radians)} *
                       (text_width(text.text, text.size) * (text.ends_at_anchor ? -1 : 1));
}

std::string caption_of(const Scene& scene, Vertex v) {
  const Document& document = scene.product.document;
  for (const std::string_view name : {"label", "name"}) {
    const Attribute* attribute = find_attribute(document.vertex_attributes, name);
    if (const std::optional<Value> value = attribute != nullptr ? attribute->of(v) : std::nullopt)
      return plain_text(*value, document.ids[v]);
  }
  return scene.is_phylogeny ? "" : plain_text({document.ids[v]}, "");
}

std::vector<Text> place_labels(const Scene& scene) {
  constexpr Vertex kMostNumbered = 120;
  constexpr Vertex kMostSeenThrough = 200;
  const host::Graph& graph = scene.product.graph;
  std::vector<Vertex> order;
  for (Vertex v = 0; v < graph.size(); ++v) {
    const std::string caption = caption_of(scene, v);
    if (!caption.empty() && (graph.size() <= kMostNumbered || !parse_real(caption))) order.push_back(v);
  }
  if (order.empty()) return {};
  std::stable_sort(order.begin(), order.end(), [&](Vertex a, Vertex b) {
    return scene.is_phylogeny ? graph.degree(a) < graph.degree(b) : graph.degree(a) > graph.degree(b);
  });

  Occupancy dots(scene.size);
  for (Vertex v = 0; v < graph.size(); ++v)
    dots.take(scene.vertex(v) - Vec2d{scene.dot_radius, 0}, scene.vertex(v) + Vec2d{scene.dot_radius, 0},
              2 * scene.dot_radius);
  Occupancy page = dots;
  for (std::size_t style = 0; style < scene.line_styles.size(); ++style) {
    scene.for_each_line(style, [&](const host::Positions& points) {
      for (std::size_t i = 1; i < points.size(); ++i) page.take(points[i - 1], points[i], 0);
    });
  }
  const double font = order.size() <= 40 ? 13 : (order.size() <= 150 ? 10 : 9);
  std::vector<Text> labels;
  std::erase_if(order,
                [&](Vertex v) { return try_label(scene, page, v, shortened(caption_of(scene, v)), font, labels); });
  // In a small graph a name is worth more than the edges that it covers.
  if (graph.size() > kMostSeenThrough) return labels;
  for (const Text& label : labels) dots.take(label.at, far_end(label), font * 0.85);
  for (const Vertex v : order) try_label(scene, dots, v, shortened(caption_of(scene, v)), font, labels);
  return labels;
}

}  // namespace isogon::io
