// Large arrays are read all over, and with small pages most of those reads first miss the table of addresses.
#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace isogon::kernels {

/// For memory that has not been touched yet. It is only advice, so a refusal is no error.
inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2 << 20;
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
}

/// A vector of zeros.
template <class T>
std::vector<T> large_vector(std::size_t size) {
  std::vector<T> values;
  values.reserve(size);
  prefer_huge_pages(values.data(), size * sizeof(T));
  values.resize(size);
  return values;
}

}  // namespace isogon::kernels
