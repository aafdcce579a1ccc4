// Eigen uses fused multiply-add wherever this macro offers it. Clang's own header needs the macro, so it goes first.
#pragma once

#ifdef __ARM_FEATURE_FMA
#include <arm_neon.h>
#undef __ARM_FEATURE_FMA
#endif
