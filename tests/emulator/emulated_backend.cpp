// The CUDA back end's own source. The include path puts the emulator's platform.cuh before the real one.
#include "kernels/cuda/cuda_backend.cu"  // NOLINT(bugprone-suspicious-include)
