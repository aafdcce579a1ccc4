#include "kernels/cpu/huge_pages.h"

#include <sys/mman.h>

#include <algorithm>
#include <memory>

namespace isogon::kernels {
namespace {

[[maybe_unused]] constexpr std::size_t kHugePage = 2 << 20;

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
}

void map_pages(void* memory, std::size_t bytes) {
  prefer_huge_pages(memory, bytes);
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kLargestBasePage = 1 << 16;
  if (std::align(kLargestBasePage, kHugePage, memory, bytes) == nullptr) return;
#pragma omp parallel for
  for (std::size_t at = 0; at < bytes; at += kHugePage)
    madvise(static_cast<char*>(memory) + at, std::min(kHugePage, bytes - at), MADV_POPULATE_WRITE);
#endif
}

}  // namespace isogon::kernels
