#include "kernels/families/lengths.h"

#include "kernels/cpu/run_family.h"

namespace isogon::kernels::ISOGON_ISA {
template RunItems run_family<LengthKernels>;
}
