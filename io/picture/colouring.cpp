#include <fmt/format.h>

#include <array>
#include <map>

#include "host/metrics/metrics.h"
#include "io/picture/map.h"
#include "io/picture/scene.h"

namespace isogon::io {
namespace {

constexpr Rgb kNoValueColour = 0xb8bec6;

/// Painted in this order, so that the narrow angles end on top.
Colouring colour_by_angle(const Product& product) {
  Colouring colouring{{0xc4d0de, 0x8fb0d1, 0xf2c14e, 0xf07f2e, 0xc81d25}, {}, {}, {},
                      "narrowest angle, as a share of 360° / degree:",    {}};
  const std::vector<double> ratios = host::angle_ratios(product.graph, product.drawing);
  for (const double ratio : ratios)
    colouring.of_vertices.push_back(static_cast<std::uint32_t>(std::clamp(5 - 5 * ratio, 0.0, 4.0)));
  for (int step = 0; step < 5; ++step)
    colouring.legend.emplace_back(fmt::format("{}–{}%", 20 * step, 20 * step + 20), colouring.palette[4 - step]);
  return colouring;
}

std::vector<std::uint32_t> colour_numbers(const Attribute& attribute, Index owners, Colouring& colouring) {
  colouring.palette = {kNoValueColour, 0x3b1f6b, 0x3d4f9c, 0x2a7fa3, 0x22a38b, 0x62bf5b, 0xb9cf35, 0xf0b429};
  const auto number = [&](Index owner) {
    const Value value = attribute.of(owner).value_or(Value{});
    return value.kind == Kind::non_finite ? std::nullopt : parse_real(value.text);
  };
  constexpr int kSteps = 6;
  std::vector<double> sorted;
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = number(owner)) sorted.push_back(*value);
  std::ranges::sort(sorted);
  // Where most would have the first colour, as with PageRank, the scale is logarithmic from the least positive amount.
  const bool is_skewed =
      sorted[0] >= 0 && sorted[sorted.size() / 2] - sorted[0] < (sorted.back() - sorted[0]) / (2 * kSteps);
  const double least = is_skewed ? *std::ranges::upper_bound(sorted, 0.0) : sorted[0];
  const bool is_logarithmic = is_skewed && least < sorted.back();
  const auto scaled = [&](double value) {
    return (is_logarithmic ? std::log(std::max(value, least)) : value) / kSteps;
  };
  const double low = scaled(sorted[0]);
  const double step = scaled(sorted.back()) - low;
  std::vector<std::uint32_t> colours(owners);
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = number(owner))
      colours[owner] = static_cast<std::uint32_t>(1.5 + (step > 0 ? (scaled(*value) - low) / step * kSteps : 0));
  for (int i = 0; i <= kSteps; ++i) {
    const double mark = low * kSteps + step * i;
    colouring.legend.emplace_back(fmt::format("{:.3g}", is_logarithmic ? std::exp(mark) : mark),
                                  colouring.palette[i + 1]);
  }
  return colours;
}

/// With numbers by their values, so that "group 2" comes before "group 10".
bool comes_naturally_before(std::string_view a, std::string_view b) {
  const auto key_of = [](std::string_view text) {
    constexpr std::size_t kDigits = 24;
    const double number = parse_real(text).value_or(HUGE_VAL);
    std::string padded;
    for (std::size_t i = 0, digits = 0; i < text.size(); i += std::max<std::size_t>(digits, 1)) {
      digits = std::min(text.find_first_not_of("0123456789", i), text.size()) - i;
      if (digits > 0) padded.append(kDigits - std::min(digits, kDigits), '0');
      padded += lowercase(text.substr(i, std::max<std::size_t>(digits, 1)));
    }
    return std::pair(std::isnan(number) ? HUGE_VAL : number, padded);
  };
  return key_of(a) < key_of(b);
}

constexpr std::size_t kMostClasses = 36;

/// Okabe and Ito's colours, and then four of Tol's, which colour-blind readers can tell apart. Later ones differ
/// less.
Rgb colour_of_class(std::size_t rank) {
  constexpr std::array<Rgb, 12> kDistinct{0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0x56b4e9,
                                          0xf0e442, 0x000000, 0x332288, 0x882255, 0x999933, 0x44aa99};
  constexpr std::array<Rgb, 12> kFurther{0xe6194b, 0x9be564, 0x911eb4, 0x7a4b12, 0x00e5e5, 0xf032e6,
                                         0xffc9a3, 0x1b5e20, 0xc5b3ff, 0x5f6b7a, 0x3050ff, 0xff8fa3};
  constexpr double kLighter = 0.55;
  if (rank < kDistinct.size()) return kDistinct[rank];
  return rank < 2 * kDistinct.size() ? kFurther[rank % kFurther.size()]
                                     : blend(kDistinct[rank % kDistinct.size()], 0xffffff, kLighter);
}

double lightness(Rgb colour) {
  return (0.3 * (colour >> 16U) + 0.59 * ((colour >> 8U) & 255U) + 0.11 * (colour & 255U)) / 255;
}

/// On a dark background the darkest classes take a lighter tone, and black becomes white.
Rgb visible(Rgb colour, const Inks& inks) {
  constexpr double kLeastContrast = 0.25;
  constexpr double kTowardText = 0.45;
  if (!is_dark(inks.paper) || lightness(colour) - lightness(inks.paper) >= kLeastContrast) return colour;
  return colour == 0 ? inks.text : blend(colour, inks.text, kTowardText);
}

/// The commonest values get a colour each, and the rest share grey.
std::vector<std::uint32_t> colour_categories(const Attribute& attribute, Index owners,
                                             const std::map<std::string_view, Index>& counts, const Inks& inks,
                                             Colouring& colouring) {
  std::vector<std::pair<std::string_view, Index>> ranked(counts.begin(), counts.end());
  std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
  std::map<std::string_view, std::uint32_t> chosen;
  const bool is_all_colours =
      std::ranges::all_of(ranked, [](const auto& each) { return colour_named(each.first).has_value(); });
  colouring.palette = {kNoValueColour};
  for (std::size_t i = 0; i < std::min(ranked.size(), kMostClasses); ++i) {
    const std::string_view text = ranked[i].first;
    chosen[text] = static_cast<std::uint32_t>(i + 1);
    colouring.palette.push_back(
        (is_all_colours ? colour_named(text) : std::nullopt).value_or(visible(colour_of_class(i), inks)));
    const std::string shown = excerpt(text);
    colouring.legend.emplace_back(shown.substr(1, shown.size() - 2), colouring.palette.back());
  }
  std::ranges::stable_sort(colouring.legend, comes_naturally_before, &std::pair<std::string, Rgb>::first);
  if (ranked.size() > kMostClasses) colouring.legend.emplace_back("other", kNoValueColour);
  std::vector<std::uint32_t> colours(owners);
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = attribute.of(owner); value && chosen.contains(value->text))
      colours[owner] = chosen[value->text];
  return colours;
}

/// Whether the last word of the name is one that tools give to numbered clusters.
bool names_classes(std::string_view name) {
  if (lowercase(name).ends_with("id")) name.remove_suffix(name.ends_with("_id") ? 3 : 2);
  return is_one_of(name.substr(name.find_last_of("_. ") + 1),
                   {"community", "cluster", "clusters", "class", "group", "module", "component", "partition",
                    "membership", "leiden", "louvain"});
}

std::vector<std::uint32_t> colour_values(const Attribute& attribute, Index owners, const Inks& inks,
                                         Colouring& colouring) {
  std::map<std::string_view, Index> counts;
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = attribute.of(owner); value && value->kind != Kind::non_finite) ++counts[value->text];
  const auto is_whole = [](const auto& entry) { return std::fmod(parse_real(entry.first).value_or(0), 1) == 0; };
  const bool is_quantity =
      (attribute.kind() == Kind::real || attribute.kind() == Kind::integer) && counts.size() > 1 &&
      ((counts.size() > kMostClasses && !names_classes(attribute.name())) || !std::ranges::all_of(counts, is_whole));
  colouring.title = attribute.name() + ":";
  return is_quantity ? colour_numbers(attribute, owners, colouring)
                     : colour_categories(attribute, owners, counts, inks, colouring);
}

/// The file's own colours, with `usual` for those that have none. Empty if none has one, or past `most` colours.
template <class ColourOf>
std::vector<std::uint32_t> own_colours(Index owners, Rgb usual, std::size_t most, std::vector<Rgb>& palette,
                                       const ColourOf& colour_of) {
  std::map<Rgb, std::uint32_t> places{{usual, 0}};
  palette = {usual};
  std::vector<std::uint32_t> colours(owners);
  for (Index owner = 0; owner < owners; ++owner) {
    const auto [place, is_new] = places.emplace(colour_of(owner).value_or(usual), palette.size());
    if (is_new) palette.push_back(place->first);
    if (palette.size() > most) return {};
    colours[owner] = place->second;
  }
  return palette.size() > 1 ? colours : std::vector<std::uint32_t>();
}

/// Heavier edges are darker and lie on top, and negative ones are red.
void colour_by_weight(const Product& product, const Inks& inks, Colouring& colouring) {
  constexpr int kTones = 6;
  constexpr double kPalest = 0.85;
  constexpr int kPalestOfOnlyEdge = 2;  // A vertex whose only edge could not be seen would seem to have none.
  constexpr Rgb kNegative = 0xd1352b;
  constexpr std::size_t kHeavierOneIn = 20;  // A few very heavy edges must not make all the others pale.
  const host::Graph& graph = product.graph;
  if (std::ranges::adjacent_find(graph.weights, std::not_equal_to()) == graph.weights.end() && graph.weights[0] > 0)
    return;
  std::vector<float> sizes(graph.weights.size());
  std::ranges::transform(graph.weights, sizes.begin(), [](float weight) { return std::abs(weight); });
  const auto heavy = sizes.begin() + static_cast<Index>(sizes.size() / kHeavierOneIn);
  std::nth_element(sizes.begin(), heavy, sizes.end(), std::greater<>());
  colouring.edge_palette.clear();
  for (int tone = 0; tone < kTones; ++tone)
    for (const Rgb colour : {kNegative, inks.edge})
      colouring.edge_palette.push_back(blend(colour, inks.paper, kPalest * (kTones - 1 - tone) / (kTones - 1)));
  for (const auto [u, v] : product.document.edges) {
    const float weight = u != v ? graph.weights[graph.arc(u, v)] : *heavy;
    const bool is_only = graph.degree(u) == 1 || graph.degree(v) == 1;
    const int tone =
        std::clamp(static_cast<int>(kTones * std::abs(weight) / *heavy), is_only ? kPalestOfOnlyEdge : 0, kTones - 1);
    colouring.of_edges.push_back(2 * tone + (weight < 0 ? 0 : 1));
  }
  if (!colouring.legend.empty() || std::ranges::min(graph.weights) > 0) return;
  colouring.title = "weight:";
  colouring.legend = {{"positive", inks.edge}, {"negative", kNegative}};
}

Colouring colour_as_the_file_does(const Document& document, const Inks& inks) {
  constexpr std::size_t kMostOfEdges = 64;  // Each takes a pass over the edges.
  constexpr double kLeastContrast = 0.12;
  const OwnLook look(document);
  Colouring colouring;
  if (!document.vertex_attributes.empty() || !document.native.of_vertices.empty())
    colouring.of_vertices = own_colours(document.size(), inks.vertex, document.size() + 1, colouring.palette,
                                        [&](Index v) { return look.colour_of_vertex(static_cast<Vertex>(v)); });
  if (!document.edge_attributes.empty() || !document.native.of_edges.empty())
    colouring.of_edges =
        own_colours(std::ssize(document.edges), inks.edge, kMostOfEdges, colouring.edge_palette, [&](Index e) {
          const std::optional<Rgb> own = look.colour_of_edge(e);
          return own && std::abs(lightness(*own) - lightness(inks.paper)) > kLeastContrast ? own : std::nullopt;
        });
  return colouring;
}

Colouring colour_as_asked(const Product& product, const Inks& inks) {
  const Document& document = product.document;
  const std::string& name = product.options.color_by;
  if (name == "angle") return colour_by_angle(product);
  Colouring colouring = name.empty() ? colour_as_the_file_does(document, inks) : Colouring();
  if (product.communities != nullptr && product.communities->count() > 0 && colouring.of_vertices.empty() &&
      colouring.of_edges.empty())
    return colour_as_map(product, inks);
  if (name.empty() || product.communities != nullptr) return colouring;
  if (const Attribute* of_vertices = find_attribute(document.vertex_attributes, name)) {
    colouring.of_vertices = colour_values(*of_vertices, document.size(), inks, colouring);
  } else if (const Attribute* of_edges = find_attribute(document.edge_attributes, name)) {
    colouring.of_edges = colour_values(*of_edges, std::ssize(document.edges), inks, colouring);
    colouring.edge_palette = colouring.palette;
  }
  return colouring;
}

}  // namespace

bool is_dark(Rgb colour) { return lightness(colour) < 0.45; }

Rgb blend(Rgb from, Rgb to, double share) {
  Rgb mixed = 0;
  for (const unsigned shift : {0U, 8U, 16U})
    mixed |= static_cast<Rgb>(std::lerp((from >> shift) & 255U, (to >> shift) & 255U, share)) << shift;
  return mixed;
}

Inks inks_for(std::string_view background) {
  const Rgb paper = colour_named(background).value_or(Inks().paper);
  return is_dark(paper) ? Inks{paper, true, 0xa9b6c7, 0x8fc1f7, 0xeef1f5} : Inks{paper, background != "none"};
}

Colouring colour_drawing(const Product& product, const Inks& inks) {
  Colouring colouring = colour_as_asked(product, inks);
  // The edges of a large map show their communities, unless there are signs to show.
  constexpr Index kMostTonedOnMap = 2000;
  const std::vector<float>& weights = product.graph.weights;
  if (colouring.of_edges.empty() && !weights.empty() &&
      (!colouring.is_map || product.graph.edge_count() < kMostTonedOnMap || std::ranges::min(weights) < 0))
    colour_by_weight(product, inks, colouring);
  return colouring;
}

}  // namespace isogon::io
