// The definitions of LinkageKernels.
#pragma once

#include "kernels/linkage/torques.h"
