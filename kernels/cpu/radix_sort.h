#pragma once

#include <omp.h>

#include "kernels/core/portability.h"

namespace isogon::kernels {

/// A stable parallel sort of `values` by the low `key_bits` of `keys`.
void radix_sort(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits,
                int threads = omp_get_max_threads());

}  // namespace isogon::kernels
