#include "host/graph/document.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

Kind common_kind(Kind a, Kind b) {
  const auto is_number = [](Kind kind) { return kind == Kind::integer || kind == Kind::real; };
  if (b == Kind::non_finite) b = Kind::real;
  if (a == b || b == Kind::maybe_missing) return a;
  if (a == Kind::maybe_missing) return b;
  return is_number(a) && is_number(b) ? Kind::real : Kind::text;
}

}  // namespace

TextColumn TextColumn::of_rising_numbers(std::span<const Vertex> numbers) {
  TextColumn column;
  kernels::reserve_large(column.ends_, numbers.size());
  std::size_t end = 0;
  std::size_t digits = 1;
  std::uint64_t too_long = 10;
  for (const Vertex number : numbers) {
    for (; number >= too_long; too_long *= 10) ++digits;
    column.ends_.push_back(end += digits);
  }
  kernels::reserve_large(column.characters_, end);
  column.characters_.resize(end);
  char* characters = column.characters_.data();
  parallel_for(numbers.size(), [&](std::size_t i) {
    std::to_chars(characters + (i > 0 ? column.ends_[i - 1] : 0), characters + column.ends_[i], numbers[i]);
  });
  return column;
}

void TextColumn::push_number(std::uint64_t number) {
  std::array<char, 20> digits{};
  push_back({digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr});
}

void Attribute::set(Index owner, const Value& value) {
  const bool was_dense = owners_.empty();
  if (was_dense && owner != texts_.size()) {
    owners_.resize(kinds_.size());
    std::iota(owners_.begin(), owners_.end(), 0);
  }
  if (!was_dense || owner != texts_.size()) owners_.push_back(owner);
  kind_ = common_kind(kind_, value.kind);
  texts_.push_back(value.text);
  kinds_.push_back(value.kind);
}

void Attribute::seal() {
  if (std::is_sorted(owners_.begin(), owners_.end())) return;
  std::vector<Index> slots(owners_.size());
  std::iota(slots.begin(), slots.end(), 0);
  std::stable_sort(slots.begin(), slots.end(), [&](Index a, Index b) { return owners_[a] < owners_[b]; });
  Attribute sorted(name_);
  for (const Index slot : slots) sorted.set(owners_[slot], {texts_[slot], kinds_[slot]});
  *this = std::move(sorted);
}

std::optional<Value> Attribute::of(Index owner) const {
  const Index slot =
      owners_.empty() ? owner : std::upper_bound(owners_.begin(), owners_.end(), owner) - owners_.begin() - 1;
  if (slot < 0 || slot >= texts_.size() || owner_at(slot) != owner) return std::nullopt;
  if (kinds_[slot] != Kind::maybe_missing) return Value{texts_[slot], kinds_[slot]};
  return kind() == Kind::text ? std::optional(Value{texts_[slot]}) : std::nullopt;
}

Grouping::Grouping(const Attribute& paths, Vertex vertices) : Grouping() {
  std::map<std::pair<Group, std::string_view>, Group> known;
  for (Vertex v = 0; v < vertices; ++v) {
    Group group = 0;
    const std::string_view path = paths.of(v).value_or(Value{}).text;
    if (equals_ignoring_case(path, "n/a") || equals_ignoring_case(path, "#n/a")) continue;
    for (std::string_view rest = path; !rest.empty();) {
      const std::string_view name = rest.substr(0, rest.find('/'));
      rest.remove_prefix(std::min(name.size() + 1, rest.size()));
      if (name.empty()) continue;
      const auto [entry, is_new] = known.try_emplace({group, name}, size());
      group = is_new ? add(group, name) : entry->second;
    }
    if (group != 0) place(v, group);
  }
  if (!empty()) of_vertices.resize(vertices);
}

Attribute Grouping::as_attribute(std::string name) const {
  // The paths of thousands of levels would take quadratic memory, so they are cut short.
  constexpr std::size_t kLongestPath = 2000;
  std::vector<std::string> paths(size());
  for (Group g = 1; g < size(); ++g) {
    paths[g] = paths[parents[g]];
    if (paths[g].size() < kLongestPath) paths[g].append(parents[g] != 0 ? "/" : "").append(names[g]);
  }
  Attribute attribute(std::move(name));
  for (Vertex v = 0; v < of_vertices.size(); ++v)
    if (of_vertices[v] != 0) attribute.set(v, {paths[of_vertices[v]]});
  return attribute;
}

Graph Document::graph() const {
  Graph simple = build_graph(size(), edges, lengths);
  if (!weights.empty() && lengths.empty()) set_weights(simple, edges, weights);
  if (!splits.empty()) simple.splits.resize(simple.targets.size());
  for (std::size_t e = 0; e < splits.size(); ++e)
    if (const auto [u, v] = edges[e]; u != v)
      simple.splits[simple.arc(u, v)] = simple.splits[simple.arc(v, u)] = splits[e];
  return simple;
}

const Attribute* find_attribute(const Attributes& attributes, std::string_view name) {
  auto found = std::ranges::find(attributes, name, &Attribute::name);
  if (found == attributes.end())
    found = std::ranges::find_if(
        attributes, [&](const Attribute& attribute) { return equals_ignoring_case(attribute.name(), name); });
  return found == attributes.end() ? nullptr : &*found;
}

bool equals_ignoring_case(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

}  // namespace isogon::host
