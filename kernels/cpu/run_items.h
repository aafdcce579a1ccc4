// The kernels, compiled for each instruction set.
#pragma once

#include "kernels/any_kernel.h"
#include "kernels/core/scalar_math.h"

namespace isogon::kernels {

using RunItems = void(const AnyKernel& kernel, Index first, Index last);

namespace scalar {
RunItems run_items;
}
namespace baseline {
RunItems run_items;
}
namespace avx2 {
RunItems run_items;
}
namespace avx512 {
RunItems run_items;
}

/// A block of one thread. Its sort is out of line, to keep the standard library out of the per-ISA objects.
struct SerialBlock {
  static ISOGON_HD Index rank() { return 0; }
  static ISOGON_HD Index size() { return 1; }
  static ISOGON_HD void wait() {}
  static ISOGON_HD std::uint32_t lowest(std::uint32_t value) { return value; }
  static ISOGON_HD std::uint32_t count_up(std::uint32_t* counter) { return (*counter)++; }
  static ISOGON_HD void add(std::int32_t* sum, std::int32_t amount) { *sum += amount; }
  static ISOGON_HD bool claim(std::uint32_t* slot, std::uint32_t key) {
    return (*slot = *slot == 0 ? key : *slot) == key;
  }
  static ISOGON_HD bool raise(std::uint64_t* highest, std::uint64_t value) {
    const std::uint64_t before = *highest;
    *highest = max(before, value);
    return before < value;
  }
  static void sort(std::uint32_t* values, Index count);
};

}  // namespace isogon::kernels
