#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "host/graph/parallel.h"
#include "io/read/readers.h"

#ifdef ISOGON_HAS_CAIRO
#include <glib.h>
#endif

namespace isogon::io {
namespace {

/// In lower case, and with accents as characters of their own. GLib knows Unicode, and comes with Pango. A build
/// without it folds only ASCII.
std::string folded(std::string_view id) {
#ifdef ISOGON_HAS_CAIRO
  using Owned = std::unique_ptr<gchar, decltype(&g_free)>;
  const bool is_ascii = std::ranges::all_of(id, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
  if (!is_ascii && g_utf8_validate(id.data(), std::ssize(id), nullptr) != 0) {
    const Owned lower(g_utf8_casefold(id.data(), std::ssize(id)), g_free);
    return Owned(g_utf8_normalize(lower.get(), -1, G_NORMALIZE_NFD), g_free).get();
  }
#endif
  return lowercase(id);
}

/// Data frames write 3 as 3.0 in a column with gaps, and R writes 100000 as 1e+05.
void note_equal_numbers(Builder& builder) {
  constexpr double kLargestExact = 9e15;
  const host::TextColumn& ids = builder.document().ids;
  const auto respelled = host::parallel_gather<std::pair<Index, Index>>(ids.size(), [&](Index v, auto& found) {
    if (ids[v].find_first_of(".+") == std::string_view::npos) return;
    const double number = parse_real(ids[v]).value_or(host::kMissing);
    if (std::abs(number) < kLargestExact && number == std::floor(number))
      found.emplace_back(v, static_cast<Index>(number));
  });
  const auto is_twin = [&](const std::pair<Index, Index>& id) {
    return builder.find_vertex(fmt::to_string(id.second)) != host::kNoVertex;
  };
  if (const auto first = std::ranges::find_if(respelled, is_twin); first != respelled.end())
    builder.guess(
        fmt::format("{} pairs of ids are one number in two spellings, and are separate vertices, such as {} and '{}'",
                    std::ranges::count_if(respelled, is_twin), excerpt(ids[first->first]), first->second));
}

}  // namespace

void note_similar_ids(Builder& builder) {
  note_equal_numbers(builder);
  constexpr Index kMostNamed = 3;
  const host::TextColumn& ids = builder.document().ids;
  auto hashes = host::parallel_gather<std::pair<std::size_t, Vertex>>(ids.size(), [&](Index v, auto& found) {
    if (!std::ranges::all_of(ids[v], is_digit)) found.emplace_back(std::hash<std::string>()(folded(ids[v])), v);
  });
  std::ranges::sort(hashes);
  std::vector<std::pair<Vertex, Vertex>> pairs;
  for (std::size_t i = 1; i < hashes.size(); ++i)
    if (hashes[i - 1].first == hashes[i].first && folded(ids[hashes[i - 1].second]) == folded(ids[hashes[i].second]))
      pairs.emplace_back(hashes[i - 1].second, hashes[i].second);
  if (pairs.empty()) return;
  std::ranges::sort(pairs);
  std::string named;
  for (const auto& [u, v] : std::span(pairs).first(std::min<Index>(std::ssize(pairs), kMostNamed)))
    named += fmt::format("{}{} and {}", named.empty() ? "" : "; ", excerpt(ids[u]), excerpt(ids[v]));
  builder.notice(
      fmt::format("{} pairs of ids differ only in letter case or Unicode form, and are separate vertices: {}",
                  pairs.size(), named));
}

}  // namespace isogon::io
