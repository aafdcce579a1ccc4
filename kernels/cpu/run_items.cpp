#include "kernels/cpu/run_items.h"

namespace isogon::kernels::ISOGON_ISA {

/// Does nothing for a kernel of another family. The files of kernels/cpu/families/ define it.
template <class Family>
// NOLINTNEXTLINE(readability-redundant-declaration): it is so only in a unity build.
void run_family(const AnyKernel& kernel, Index first, Index last);

void run_items(const AnyKernel& kernel, Index first, Index last) {
  [&]<class... Family>(List<Family...> /*families*/) { (run_family<Family>(kernel, first, last), ...); }(Families());
}

}  // namespace isogon::kernels::ISOGON_ISA
