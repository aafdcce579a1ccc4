#include "kernels/cpu/radix_sort.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/cpu/huge_pages.h"

namespace isogon::kernels {

void radix_sort(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits, int threads) {
  if (count < 2 || key_bits == 0) return;
  const int widest_digit = count < 4096 ? 7 : 11;
  const int passes = (key_bits + widest_digit - 1) / widest_digit;
  const int digit_bits = (key_bits + passes - 1) / passes;
  const Index buckets = Index{1} << digit_bits;
  const Index parts = std::clamp<Index>(count / 8192, 1, threads);

  const auto spare_keys = std::make_unique_for_overwrite<std::uint64_t[]>(count);
  const auto spare_values = std::make_unique_for_overwrite<std::uint32_t[]>(count);
  prefer_huge_pages(spare_keys.get(), count * sizeof *keys);
  prefer_huge_pages(spare_values.get(), count * sizeof *values);
  std::pair from{keys, values};
  std::pair to{spare_keys.get(), spare_values.get()};
  std::vector<Index> slots(parts * buckets);
  for (int shift = 0; shift < key_bits; shift += digit_bits) {
    const auto for_each_key = [&](auto use) {
#pragma omp parallel for if (parts > 1) num_threads(threads)
      for (Index part = 0; part < parts; ++part) {
        Index* own = slots.data() + part * buckets;
        const Index last = count * (part + 1) / parts;
        for (Index i = count * part / parts; i < last; ++i) use(i, own[(from.first[i] >> shift) & (buckets - 1)]);
      }
    };
    std::fill(slots.begin(), slots.end(), 0);
    for_each_key([](Index /*i*/, Index& slot) { ++slot; });
    Index total = 0;
    for (Index bucket = 0; bucket < buckets; ++bucket)
      for (Index part = 0; part < parts; ++part) total += std::exchange(slots[part * buckets + bucket], total);
    for_each_key([&](Index i, Index& slot) {
      const Index place = slot++;
      to.first[place] = from.first[i];
      to.second[place] = from.second[i];
    });
    std::swap(from, to);
  }
  if (from.first != keys) {
    std::copy_n(from.first, count, keys);
    std::copy_n(from.second, count, values);
  }
}

}  // namespace isogon::kernels
