// The definitions of MapKernels.
#pragma once

#include "kernels/forces/communities.h"
