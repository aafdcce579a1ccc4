#include "kernels/families/springs.h"

#include "kernels/cpu/run_family.h"

namespace isogon::kernels::ISOGON_ISA {
template RunItems run_family<SpringKernels>;
}
