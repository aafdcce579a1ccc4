// The definitions of MapKernels.
#pragma once

#include "kernels/communities/contract.h"
#include "kernels/communities/moves.h"
#include "kernels/forces/map.h"
