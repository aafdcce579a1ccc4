// The definitions of AllKernels, for a back end that compiles them together.
#pragma once

#include "kernels/families/angle.h"
#include "kernels/families/lengths.h"
#include "kernels/families/linkage.h"
#include "kernels/families/maps.h"
#include "kernels/families/mma.h"
#include "kernels/families/plane.h"
#include "kernels/families/springs.h"
