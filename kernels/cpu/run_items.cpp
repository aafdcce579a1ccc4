#include "kernels/cpu/run_items.h"

#include "kernels/cpu/lanes.h"
#include "kernels/cpu/prefetch.h"

namespace isogon::kernels::ISOGON_ISA {
namespace {

/// The kernel is copied so that the compiler knows that stores cannot change its arguments.
template <class Kernel>
__attribute__((flatten, noinline)) void run(const Kernel kernel, Index first, Index last) {
  for (Index item = first; item < last; ++item) {
    prefetch(kernel, item, last);
    if constexpr (Kernel::kTeam == Team::thread) {
      kernel(item);
    } else if constexpr (Kernel::kTeam == Team::lanes) {
      kernel(item, Lanes<Kernel::kLanes>{});
    } else {
      kernel(item, SerialBlock{});
    }
  }
}

template <std::size_t... Kinds>
void dispatch(const AnyKernel& kernel, Index first, Index last, std::index_sequence<Kinds...> /*kinds*/) {
  ((kernel.index() == Kinds ? run(*std::get_if<Kinds>(&kernel), first, last) : void()), ...);
}

}  // namespace

void run_items(const AnyKernel& kernel, Index first, Index last) {
  dispatch(kernel, first, last, std::make_index_sequence<std::variant_size_v<AnyKernel>>());
}

}  // namespace isogon::kernels::ISOGON_ISA
