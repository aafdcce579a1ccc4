// The definitions of SpringKernels.
#pragma once

#include "kernels/core/short_sort.h"
#include "kernels/forces/flow.h"
#include "kernels/forces/repulsion.h"
#include "kernels/forces/springs.h"
#include "kernels/levels/coarsen.h"
#include "kernels/levels/drawing.h"
