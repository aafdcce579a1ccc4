// The definitions of PlaneKernels.
#pragma once

#include "kernels/plane/loads.h"
#include "kernels/plane/repair.h"
