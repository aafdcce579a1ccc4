#include <fmt/format.h>

#include <array>
#include <map>

#include "host/metrics/metrics.h"
#include "io/picture/scene.h"

namespace isogon::io {
namespace {

constexpr Rgb kNoValueColour = 0xb8bec6;

/// Painted in this order, so that the narrow angles end on top.
Colouring colour_by_angle(const Product& product) {
  Colouring colouring{
      {0xc4d0de, 0x8fb0d1, 0xf2c14e, 0xf07f2e, 0xc81d25}, {}, {}, "narrowest angle, as a share of 360° / degree:", {}};
  const std::vector<double> ratios = host::angle_ratios(product.graph, product.drawing);
  for (const double ratio : ratios)
    colouring.of_vertices.push_back(static_cast<std::uint8_t>(std::clamp(5 - 5 * ratio, 0.0, 4.0)));
  for (int step = 0; step < 5; ++step)
    colouring.legend.emplace_back(fmt::format("{}–{}%", 20 * step, 20 * step + 20), colouring.palette[4 - step]);
  return colouring;
}

std::vector<std::uint8_t> colour_numbers(const Attribute& attribute, Index owners, Colouring& colouring) {
  colouring.palette = {kNoValueColour, 0x3b1f6b, 0x3d4f9c, 0x2a7fa3, 0x22a38b, 0x62bf5b, 0xb9cf35, 0xf0b429};
  const auto number = [&](Index owner) {
    const Value value = attribute.of(owner).value_or(Value{});
    return value.kind == Kind::non_finite ? std::nullopt : parse_real(value.text);
  };
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (Index owner = 0; owner < owners; ++owner) {
    low = std::min(low, number(owner).value_or(low));
    high = std::max(high, number(owner).value_or(high));
  }
  const double step = high / 6 - low / 6;
  std::vector<std::uint8_t> colours(owners);
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = number(owner))
      colours[owner] = static_cast<std::uint8_t>(1.5 + (step > 0 ? (*value / 6 - low / 6) / step * 6 : 0));
  for (int i = 0; i < 7; ++i)
    colouring.legend.emplace_back(fmt::format("{:.3g}", low + step * i), colouring.palette[i + 1]);
  return colours;
}

/// The commonest values get a colour each, and the rest share grey.
std::vector<std::uint8_t> colour_categories(const Attribute& attribute, Index owners,
                                            const std::map<std::string_view, Index>& counts, Colouring& colouring) {
  constexpr std::array<Rgb, 12> kDistinct{0x1f6fb5, 0xe8821e, 0x2e9e5b, 0xcf3339, 0x8659b5, 0x8a5a3c,
                                          0xdb6fb3, 0x1fb2c4, 0xa9ab24, 0x24304a, 0x7fc97f, 0xf2c14e};
  std::vector<std::pair<std::string_view, Index>> ranked(counts.begin(), counts.end());
  std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
  std::map<std::string_view, std::uint8_t> chosen;
  colouring.palette = {kNoValueColour};
  for (std::size_t i = 0; i < std::min(ranked.size(), kDistinct.size()); ++i) {
    const std::string_view text = ranked[i].first;
    chosen[text] = static_cast<std::uint8_t>(i + 1);
    colouring.palette.push_back(parse_colour(text).value_or(kDistinct[i]));
    const std::string shown = excerpt(text);
    colouring.legend.emplace_back(shown.substr(1, shown.size() - 2), colouring.palette.back());
  }
  if (ranked.size() > kDistinct.size()) colouring.legend.emplace_back("other", kNoValueColour);
  std::vector<std::uint8_t> colours(owners);
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = attribute.of(owner); value && chosen.contains(value->text))
      colours[owner] = chosen[value->text];
  return colours;
}

std::vector<std::uint8_t> colour_values(const Attribute& attribute, Index owners, Colouring& colouring) {
  std::map<std::string_view, Index> counts;
  for (Index owner = 0; owner < owners; ++owner)
    if (const auto value = attribute.of(owner); value && value->kind != Kind::non_finite) ++counts[value->text];
  const bool is_quantity = (attribute.kind() == Kind::real && counts.size() > 1) ||
                           (attribute.kind() == Kind::integer && counts.size() > 12);
  colouring.title = attribute.name() + ":";
  return is_quantity ? colour_numbers(attribute, owners, colouring)
                     : colour_categories(attribute, owners, counts, colouring);
}

}  // namespace

Colouring colour_drawing(const Product& product) {
  const Document& document = product.document;
  const std::string& name = product.options.color_by;
  if (name == "angle") return colour_by_angle(product);
  Colouring colouring;
  if (name.empty()) return colouring;
  if (const Attribute* of_vertices = find_attribute(document.vertex_attributes, name)) {
    colouring.of_vertices = colour_values(*of_vertices, document.size(), colouring);
  } else if (const Attribute* of_edges = find_attribute(document.edge_attributes, name)) {
    const std::vector<std::uint8_t> colours = colour_values(*of_edges, std::ssize(document.edges), colouring);
    colouring.of_arcs.resize(product.graph.targets.size());
    for (std::size_t e = 0; e < colours.size(); ++e)
      if (const auto [u, v] = document.edges[e]; u != v)
        colouring.of_arcs[product.graph.arc(std::min(u, v), std::max(u, v))] = colours[e];
  }
  return colouring;
}

}  // namespace isogon::io
