// The definitions of MmaKernels.
#pragma once

#include "kernels/mma/displacement.h"
