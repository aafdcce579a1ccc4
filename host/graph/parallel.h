#pragma once

#include <omp.h>

#include <algorithm>
#include <exception>
#include <vector>

#include "kernels/core/portability.h"

namespace isogon::host {

using kernels::Index;

inline Index chunk_count(Index count, Index chunk) { return (count + chunk - 1) / chunk; }

/// Calls `work(first, last)` for chunks that do not depend on the number of threads. Of several exceptions, that of the
/// first chunk is thrown.
template <class Work>
void parallel_chunks(Index count, Index chunk, const Work& work) {
  if (count <= chunk) {
    if (count > 0) work(Index{0}, count);
    return;
  }
  std::exception_ptr failure;
  Index failed_at = count;
#pragma omp parallel for schedule(dynamic)
  for (Index first = 0; first < count; first += chunk) {
    try {
      work(first, std::min(first + chunk, count));
    } catch (...) {
#pragma omp critical(isogon_failure)
      if (first < failed_at) {
        failed_at = first;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

template <class Count, class Work>
void parallel_for(Count count, const Work& work, Index chunk = 2048) {
  parallel_chunks(static_cast<Index>(count), chunk, [&](Index first, Index last) {
    for (Index i = first; i < last; ++i) work(static_cast<Count>(i));
  });
}

/// Calls `find(i, found)` for each index, and returns what those calls appended, in the order of the indices.
template <class Item, class Find>
std::vector<Item> parallel_gather(Index count, const Find& find) {
  constexpr Index kChunk = 4096;
  std::vector<std::vector<Item>> parts(chunk_count(count, kChunk));
  parallel_chunks(count, kChunk, [&](Index first, Index last) {
    std::vector<Item> found;  // Not in `parts`, whose neighbouring entries other threads write to.
    for (Index i = first; i < last; ++i) find(i, found);
    parts[first / kChunk] = std::move(found);
  });
  std::vector<Item> all;
  for (const std::vector<Item>& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

/// The sum of `term(i)` over a range, in an order that does not depend on the thread count.
template <class Count, class Term>
auto sum_over(std::type_identity_t<Count> first, Count last, const Term& term) {
  using Sum = decltype(term(first));
  constexpr Index kChunk = 4096;
  const auto sum_of_chunk = [&](Index from, Index to) {
    Sum part{};
    for (Index i = from; i < to; ++i) part += term(static_cast<Count>(first + i));
    return part;
  };
  if (last - first <= kChunk) return sum_of_chunk(0, last - first);
  std::vector<Sum> parts(chunk_count(last - first, kChunk));
  parallel_chunks(last - first, kChunk, [&](Index from, Index to) { parts[from / kChunk] = sum_of_chunk(from, to); });
  Sum sum{};
  for (const Sum& part : parts) sum += part;
  return sum;
}

/// Sets the number of OpenMP threads for the calling thread, while it lives. Zero changes nothing.
class ThreadLimit {
 public:
  explicit ThreadLimit(int threads) {
    if (threads > 0) omp_set_num_threads(threads);
  }
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;
  ~ThreadLimit() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

}  // namespace isogon::host
