#include "kernels/families/mma.h"

#include "kernels/cpu/run_family.h"

namespace isogon::kernels::ISOGON_ISA {
template RunItems run_family<MmaKernels>;
}
