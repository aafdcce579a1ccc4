// The definitions of LengthKernels.
#pragma once

#include "kernels/lengths/fit.h"
#include "kernels/lengths/unfold.h"
