// The definitions of AngleKernels.
#pragma once

#include "kernels/angle/anneal.h"
#include "kernels/angle/moves.h"
#include "kernels/angle/part_shapes.h"
#include "kernels/angle/spacing.h"
