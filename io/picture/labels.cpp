// Places names greedily, the most important first. No name is ever put on another.
#include <map>
#include <numbers>

#include "host/geometry/direction.h"
#include "io/picture/map.h"
#include "io/picture/occupancy.h"
#include "io/picture/scene.h"

namespace isogon::io {
namespace {

struct Label {
  Vertex vertex;
  std::string text;
  Vec2d away;        ///< A unit vector toward open space.
  Vertex names = 1;  ///< How many it stands for. None for a support value.
  double width = 0;
  std::vector<std::size_t> cuts = {};  ///< Where the second and later names start in the text.
};

/// Long names lose their middles, unless two would then look alike.
void shorten(std::vector<Label>& labels) {
  constexpr std::size_t kHead = 26;
  constexpr std::size_t kTail = 12;
  std::map<std::string, std::vector<Label*>> cut;
  for (Label& label : labels) {
    std::vector<std::size_t> starts;
    for (std::string_view rest = label.text; !rest.empty(); take_character(rest))
      starts.push_back(label.text.size() - rest.size());
    if (starts.size() > kHead + kTail + 2)
      cut[label.text.substr(0, starts[kHead]) + "…" + label.text.substr(starts[starts.size() - kTail])].push_back(
          &label);
  }
  for (const auto& [text, alike] : cut)
    if (alike.size() == 1) alike[0]->text = text;
}

/// One label for all the taxa that branches of no length join.
std::vector<Label> labels_of_taxa(const Scene& scene) {
  constexpr Vertex kMostWithSupport = 120;
  const host::Graph& graph = scene.product.graph;
  std::vector<Label> labels;
  std::vector<bool> is_seen(graph.size());
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (is_seen[start]) continue;
    is_seen[start] = true;
    Label label{start, "", {0, 0}, 0};
    std::vector<Vertex> group{start};
    for (std::size_t head = 0; head < group.size(); ++head) {
      const Vertex v = group[head];
      if (const std::string name = scene.captions.of(v); !name.empty() && is_taxon(scene, v)) {
        if (label.names++ > 0) label.cuts.push_back((label.text += ", ").size());
        label.text += name;
      }
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
        const Vertex u = graph.targets[arc];
        const Vec2d back = scene.vertex(v) - scene.vertex(u);
        if (graph.length(arc) > 0 || scene.product.drawing.min_length > 0) {
          label.away += back * (1 / (norm(back) + 1e-300));
        } else if (!is_seen[u]) {
          is_seen[group.emplace_back(u)] = true;
        }
      }
    }
    constexpr double kClearlyOneWay = 0.5;
    label.away = group.size() > 1 && norm(label.away) > kClearlyOneWay ? label.away * (1 / norm(label.away))
                                                                       : widest_gap(scene, start);
    if (label.names == 0 && graph.size() <= kMostWithSupport) label.text = scene.captions.of(start);
    if (!label.text.empty()) labels.push_back(std::move(label));
  }
  std::ranges::stable_sort(
      labels, {}, [&](const Label& label) { return std::pair(label.names == 0, graph.degree(label.vertex) > 1); });
  return labels;
}

class Labeller {
 public:
  Labeller(Scene& scene, std::vector<Label>& labels, double font)
      : scene_(scene), font_(font), names_(scene.size, border_for(labels, font)), marks_(names_), lines_(names_) {
    for (const Text& text : scene.texts) names_.take(ends_of(text)[0], ends_of(text)[1], text.size);
    if (scene.is_crowded()) return;
    for (const Vertex v : scene.dots) {
      const Vec2d half = scene.mark(v).half;
      marks_.take(scene.vertex(v) - Vec2d{half.x, 0}, scene.vertex(v) + Vec2d{half.x, 0}, 2 * half.y);
    }
    for (std::size_t style = 0; style < scene.line_styles.size(); ++style) {
      scene.for_each_line(style, [&](const host::Positions& points) {
        for (std::size_t i = 1; i < points.size(); ++i) lines_.take(points[i - 1], points[i], 0);
      });
    }
    for (const Strand& strand : scene.strands) {
      const Vec2d across = strand.points[strand.points.size() / 2];
      const bool is_loop = norm(strand.points.front() - strand.points.back()) < kGap;
      if (is_loop) marks_.take(strand.points.front(), across, norm(across - strand.points.front()));
    }
  }

  enum class Over { nothing, edges, edges_and_dots };

  /// Level, on any side of its vertex.
  bool try_beside(const Label& label, Over over) {
    const Vec2d half = scene_.mark(label.vertex).half + Vec2d{kGap, kGap};
    const double side = label.away.x < 0 ? -1 : 1;
    const double rise = (label.away.y < 0 ? -1 : 1) * (half.y + font_ / 2);
    for (const double x : {side, -side})
      for (const double y : {0.0, 0.7, -0.7})
        if (try_at(label, {x * half.x * (y == 0 ? 1 : 0.8), y * rise}, {x, 0}, over)) return true;
    return try_at(label, {-label.width / 2, rise}, {1, 0}, over) ||
           try_at(label, {-label.width / 2, -rise}, {1, 0}, over);
  }

  /// In line with its branch, or nearly, and up to so many heights of its type further out.
  bool try_along(const Label& label, Over over, int furthest) {
    for (int steps = 0; steps <= furthest; steps += 1 + steps / 8) {
      for (const double degrees : {0, 8, -8, 18, -18, 32, -32, 55, -55}) {
        const Vec2d along = times(label.away, host::direction_at(degrees / 360));
        const Vec2d start = along * (scene_.mark(label.vertex).reach(along) + kGap + steps * font_);
        const Vec2d centre = scene_.vertex(label.vertex);
        // A leader that crossed a branch could be taken to start there.
        const Vec2d clear_of_own = centre + along * (scene_.mark(label.vertex).reach(along) + kGap);
        if (steps > 0 && over == Over::nothing &&
            !(lines_.is_free(clear_of_own, centre + start, 0) && names_.is_free(clear_of_own, centre + start, 0)))
          continue;
        if (!try_at(label, start, along, over)) continue;
        if (steps > 0) {
          scene_.leaders.push_back({centre, centre + start - along});
          lines_.take(centre, centre + start, 0);
        }
        return true;
      }
    }
    return false;
  }

  static constexpr int kFurthest = 150;

 private:
  static constexpr double kGap = 3.5;
  static constexpr double kLinesAroundName = 5;

  static double border_for(std::vector<Label>& labels, double font) {
    constexpr double kWidestBorder = 4000;
    double widest = 0;
    for (Label& label : labels) widest = std::max(widest, label.width = text_width(label.text, font));
    return std::min(widest + kFurthest * font, kWidestBorder);
  }

  bool try_at(const Label& label, const Vec2d& offset, const Vec2d& along, Over over) {
    constexpr double kHeightOfLetters = 0.7;  // Of the type. Only tails reach beyond it.
    const Vec2d start = scene_.vertex(label.vertex) + offset;
    const Vec2d end = start + along * label.width;
    const Vec2d space = along * (font_ / 4);
    if (!names_.is_free(start - space, end + space, font_) ||
        (over != Over::edges_and_dots && !marks_.is_free(start, end, kHeightOfLetters * font_)) ||
        (over == Over::nothing && !lines_.is_free(start, end, kHeightOfLetters * font_)))
      return false;
    // Names that lie over a crowded drawing keep their distance, or they would hide its core.
    const Vec2d margin = along * (scene_.is_crowded() ? font_ : 0);
    names_.take(start - margin, end + margin, scene_.is_crowded() ? kLinesAroundName * font_ : font_);
    const Vec2d upright = along.x < 0 ? along * -1.0 : along;
    const double degrees = std::atan2(upright.y, upright.x) * 180 / std::numbers::pi;
    // Each name is a text of its own, which an editor can restyle. All are set from the end at the vertex.
    for (std::size_t i = 0; i <= label.cuts.size(); ++i) {
      const std::string_view all = label.text;
      const std::size_t first = i > 0 ? label.cuts[i - 1] : 0;
      const std::size_t last = i < label.cuts.size() ? label.cuts[i] - 1 : all.size();
      const double before = text_width(along.x < 0 ? all.substr(last) : all.substr(0, first), font_);
      scene_.texts.push_back({std::string(all.substr(first, last - first)), start + along * before, font_, degrees,
                              along.x < 0 ? Text::Anchor::end : Text::Anchor::start});
    }
    return true;
  }

  Scene& scene_;
  double font_;
  Occupancy names_;
  Occupancy marks_;
  Occupancy lines_;
};

double font_for(std::size_t labels) { return labels <= 40 ? 13 : (labels <= 150 ? 10 : 9); }

/// Writes the name on its vertex, if room was made for it there or it fits.
bool try_inside(Scene& scene, Vertex v) {
  constexpr double kSmallestType = 7;
  constexpr double kLargestType = 14;
  const Mark mark = scene.mark(v);
  if (scene.product.drawing.shapes.empty() || (!mark.holds_name && mark.half.y < kSmallestType / 2)) return false;
  const std::string lines = scene.captions.lines_of(v);
  const Vec2d half = half_of_text(lines, 1, text_width);
  if (half.x == 0) return false;
  const double fitting = 0.97 * mark.reach(half * (1 / norm(half))) / norm(half);
  if (!mark.holds_name && fitting < kSmallestType) return false;
  const double font = std::min(fitting, mark.holds_name ? scene.product.drawing.type_size * scene.scale : kLargestType);
  Vec2d at = scene.vertex(v) - Vec2d{0, (half.y - kLeading / 2) * font};
  for (std::string_view rest = lines; !rest.empty(); at.y += kLeading * font)
    scene.texts.push_back({std::string(take_line(rest)), at, font, 0, Text::Anchor::middle,
                           is_dark(scene.fill_of(v)) ? 0xffffff : Inks().text});
  return true;
}

/// The most important, in type that can be read with the whole page in view.
Vertex name_hubs(Scene& scene, std::vector<Label>& labels) {
  constexpr Vertex kMostNames = 60;
  constexpr double kLinesAPage = 120;
  Labeller labeller(scene, labels, std::max(scene.size.x, scene.size.y) / kLinesAPage);
  Vertex named = 0;
  for (std::size_t i = 0; i < labels.size() && named < kMostNames; ++i)
    named += labeller.try_beside(labels[i], Labeller::Over::edges_and_dots) ? 1 : 0;
  return named;
}

Naming name_taxa(Scene& scene, bool must_name_all) {
  using enum Labeller::Over;
  constexpr int kNearby = 8;
  std::vector<Label> labels = labels_of_taxa(scene);
  Naming naming;
  if (labels.empty()) return naming;
  Labeller labeller(scene, labels, font_for(labels.size()));
  for (const Label& label : labels) naming.names += label.names;
  for (const int furthest : {0, kNearby})
    std::erase_if(labels, [&](const Label& label) {
      if (label.names == 0) return furthest > 0 && labeller.try_beside(label, nothing);
      return labeller.try_along(label, nothing, furthest);
    });
  for (const Label& label : labels) {
    naming.strained += label.names;
    if (label.names > 0 && !labeller.try_along(label, edges, must_name_all ? Labeller::kFurthest : 0))
      naming.hidden += label.names;
  }
  return naming;
}

}  // namespace

std::array<Vec2d, 2> ends_of(const Text& text) {
  const Vec2d along = host::direction_at(text.degrees / 360) * text_width(text.text, text.size);
  const Vec2d start = text.at - along * (static_cast<int>(text.anchor) / 2.0);
  return {start, start + along};
}

Naming place_labels(Scene& scene, bool must_name_taxa) {
  using enum Labeller::Over;
  constexpr Vertex kMostNumbered = 120;
  constexpr Vertex kSmallGraph = 200;        // In one, a name is worth more than the edges that it covers.
  constexpr std::size_t kLeadingNames = 40;  // So are those of the most important vertices of any.
  constexpr std::size_t kMostTried = 5000;
  constexpr std::size_t kMostHubsTried = 400;
  const Product& product = scene.product;
  scene.texts.clear();
  scene.leaders.clear();
  name_regions(scene);
  const std::vector<Place> places = places_of(scene);
  for (const Place& place : places) scene.texts.push_back(place.text);
  if (scene.is_phylogeny && product.drawing.type_size == 0 && !scene.is_crowded())
    return name_taxa(scene, must_name_taxa);
  const bool are_numbers_names =
      product.graph.size() <= kMostNumbered || !product.options.label_by.empty() || product.drawing.type_size > 0;
  Naming naming;
  std::vector<Label> labels;
  for (const Vertex v : by_importance(scene)) {
    std::string caption = scene.captions.of(v);
    if (caption.empty() || (!are_numbers_names && parse_real(caption))) continue;
    ++naming.names;
    if (try_inside(scene, v) || std::ranges::count(places, v, &Place::named_after) > 0) continue;
    ++naming.hidden;
    if (labels.size() < (scene.is_crowded() ? kMostHubsTried : kMostTried))
      labels.push_back({v, std::move(caption), widest_gap(scene, v)});
  }
  if (labels.empty() || (scene.is_crowded() && !places.empty())) return naming;
  shorten(labels);
  if (scene.is_crowded()) return {naming.names, naming.hidden - name_hubs(scene, labels)};
  Labeller labeller(scene, labels, font_for(labels.size()));
  const bool is_small = product.graph.size() <= kSmallGraph;
  for (std::size_t rank = 0; rank < labels.size(); ++rank) {
    const Label& label = labels[rank];
    const bool is_tip = product.graph.degree(label.vertex) == 1 && product.graph.has_lengths();
    const bool is_leading = rank < kLeadingNames;
    if ((is_tip && labeller.try_along(label, nothing, 0)) || labeller.try_beside(label, nothing) ||
        ((is_small || is_leading) && labeller.try_beside(label, edges)) ||
        (is_leading && (labeller.try_beside(label, edges_and_dots) ||
                        (4 * rank < kLeadingNames && labeller.try_along(label, edges_and_dots, 4)))))
      --naming.hidden;
  }
  return naming;
}

}  // namespace isogon::io
