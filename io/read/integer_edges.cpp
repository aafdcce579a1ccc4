#include "io/read/integer_edges.h"

#include <atomic>
#include <bit>
#include <cstring>
#include <numeric>

#include "host/graph/parallel.h"

namespace isogon::io {
namespace {

/// Takes up to eight digits at once, since a loop would mispredict where each number ends.
std::uint64_t take_digits_of_word(const char*& at) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word ^= '0' * kEachByte;
  const int digits = std::countr_zero(((word + 0x76 * kEachByte) | word) & (0x80 * kEachByte)) / 8;
  if (digits == 0) return 0;
  at += digits;
  word <<= 64 - 8 * digits;
  word = (10 * word + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (100 * word + (word >> 16)) & 0x0000ffff0000ffff;
  return (10'000 * word + (word >> 32)) & 0xffffffff;
}

/// Relies on the NUL after the source's text to stop it.
bool take_number(const char*& at, const char* end, Vertex& number) {
  const char* first = at;
  std::uint64_t value = std::endian::native == std::endian::little && end - at >= 8 ? take_digits_of_word(at) : 0;
  for (; is_digit(*at); ++at) value = 10 * value + (*at - '0');
  number = static_cast<Vertex>(value);
  return at > first && at - first <= 10 && value < host::kNoVertex && (*first != '0' || at == first + 1);
}

bool parse_lines(const char* at, const char* end, char separator, std::vector<Edge>& edges, bool& has_values) {
  while (at < end) {
    if (*at != '\n') {
      Edge edge{};
      if (!take_number(at, end, edge.u) || *at != separator) return false;
      ++at;
      if (!take_number(at, end, edge.v)) return false;
      if (*at == separator) {
        has_values = true;
        while (is_digit(*at) || *at == separator || *at == '.' || *at == '-' || *at == '+' || *at == 'e' || *at == 'E')
          ++at;
      }
      if (*at != '\n' && *at != '\0') return false;
      edges.push_back(edge);
    }
    ++at;
  }
  return true;
}

/// Renames ids to their ranks, through a bitmap that is small enough to stay in the cache.
void rank_dense_ids(Document& document, Vertex largest) {
  std::vector<std::uint64_t> present(largest / 64 + 1);
  for (const Edge& edge : document.edges)
    for (const Vertex id : {edge.u, edge.v}) present[id / 64] |= std::uint64_t{1} << (id % 64);
  std::vector<Vertex> before(present.size() + 1);
  for (std::size_t word = 0; word < present.size(); ++word)
    before[word + 1] = before[word] + std::popcount(present[word]);
  std::vector<Vertex> ids;
  kernels::reserve_large(ids, before.back());
  for (std::size_t word = 0; word < present.size(); ++word)
    for (std::uint64_t bits = present[word]; bits != 0; bits &= bits - 1)
      ids.push_back(static_cast<Vertex>(64 * word + std::countr_zero(bits)));
  document.ids = host::TextColumn::of_rising_numbers(ids);
  if (before.back() == largest + 1) return;
  const auto rank = [&](Vertex id) -> Vertex {
    return before[id / 64] + std::popcount(present[id / 64] & ((std::uint64_t{1} << (id % 64)) - 1));
  };
  host::parallel_for(document.edges.size(), [&](std::size_t e) {
    document.edges[e] = {rank(document.edges[e].u), rank(document.edges[e].v)};
  });
}

void rank_sparse_ids(Document& document) {
  std::vector<Vertex> ids;
  for (const Edge& edge : document.edges) ids.insert(ids.end(), {edge.u, edge.v});
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  document.ids = host::TextColumn::of_rising_numbers(ids);
  const auto rank = [&](Vertex id) {
    return static_cast<Vertex>(std::lower_bound(ids.begin(), ids.end(), id) - ids.begin());
  };
  host::parallel_for(document.edges.size(), [&](std::size_t e) {
    document.edges[e] = {rank(document.edges[e].u), rank(document.edges[e].v)};
  });
}

}  // namespace

IntegerEdges read_integer_edges(Builder& builder, std::string_view text, char separator) {
  constexpr Index kChunk = 1 << 18;
  std::vector<std::vector<Edge>> chunks(host::chunk_count(std::ssize(text), kChunk));
  const auto line_start = [&](Index from) {
    return text.data() + (from == 0 ? 0 : std::min(text.find('\n', from - 1), text.size() - 1) + 1);
  };
  std::vector<Vertex> largest_ids(chunks.size());
  std::atomic<bool> plain = true;
  std::atomic<bool> any_values = false;
  host::parallel_chunks(std::ssize(text), kChunk, [&](Index first, Index last) {
    if (!plain) return;
    std::vector<Edge> edges;
    edges.reserve((last - first) / 8);
    bool has_values = false;
    if (!parse_lines(line_start(first), line_start(last), separator, edges, has_values)) plain = false;
    if (has_values) any_values = true;
    Vertex largest = 0;
    for (const Edge& edge : edges) largest = std::max({largest, edge.u, edge.v});
    largest_ids[first / kChunk] = largest;
    chunks[first / kChunk] = std::move(edges);
  });
  if (!plain) return IntegerEdges::not_plain;

  Document& document = builder.document();
  const std::size_t count = std::accumulate(chunks.begin(), chunks.end(), std::size_t{0},
                                            [](std::size_t sum, const auto& chunk) { return sum + chunk.size(); });
  builder.check_size(0, static_cast<Index>(count));
  kernels::reserve_large(document.edges, count);
  for (std::vector<Edge>& chunk : chunks) {
    document.edges.insert(document.edges.end(), chunk.begin(), chunk.end());
    chunk = std::vector<Edge>();
  }
  const Vertex largest = largest_ids.empty() ? 0 : std::ranges::max(largest_ids);
  document.directed.assign(count, false);
  largest / 64 <= count ? rank_dense_ids(document, largest) : rank_sparse_ids(document);
  return any_values ? IntegerEdges::read_but_for_values : IntegerEdges::read;
}

}  // namespace isogon::io
