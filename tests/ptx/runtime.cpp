// Stands in for the CUDA runtime. nvcc's object registers its PTX and its kernels here, and launches are interpreted.
#include <algorithm>
#include <bit>
#include <cstring>
#include <iostream>
#include <mutex>
#include <utility>

#include "tests/ptx/device.h"

namespace isogon::ptx {
namespace {

/// What nvcc's object hands over before main begins.
struct Registry {
  std::string_view fat_binary;
  std::map<const void*, std::string> names;
};

Registry& registry() {
  static Registry instance;
  return instance;
}

struct Configuration {
  uint3 grid;
  uint3 block;
};

thread_local Configuration pushed_configuration;
thread_local cudaError_t last_error = cudaSuccess;

/// The PTX stands in the fat binary as plain text, since the object is compiled without compression.
std::string ptx_for(int target) {
  const std::string_view all = registry().fat_binary;
  const std::size_t at = all.find(".target sm_" + std::to_string(target) + "\n");
  if (at == std::string_view::npos) throw Unsupported("there is no PTX for compute_" + std::to_string(target));
  return std::string(all.substr(at, all.find('\0', at) - at));
}

const Kernel& kernel_of(const void* function) {
  std::optional<Module>& kernels = device().kernels;
  if (!kernels) {
    std::string text = ptx_for(device().target);
    if (device().edit_ptx) device().edit_ptx(text);
    kernels = parse(text);
  }
  return kernels->at(registry().names.at(function));
}

/// One host thread has the device at a time. After a sticky error every call fails, and a thread keeps any error until
/// it is read.
cudaError_t on_device(const std::function<cudaError_t(Device&)>& call) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  cudaError_t status = device().sticky_error;
  try {
    if (status == cudaSuccess) status = call(device());
  } catch (const Unsupported& error) {
    std::cerr << error.what() << '\n';
    status = cudaErrorInvalidPtx;
  } catch (const Fault& fault) {
    // As on a GPU, the launch itself succeeds.
    std::cerr << fault.what() << '\n';
    device().sticky_error = cudaErrorIllegalAddress;
  }
  if (status != cudaSuccess) last_error = status;
  return status;
}

cudaError_t counted(const std::function<cudaError_t(Device&)>& call) {
  return on_device([&](Device& gpu) {
    ++gpu.calls;
    return call(gpu);
  });
}

cudaError_t succeed(Device& /*gpu*/) { return cudaSuccess; }

std::uint64_t address_of(const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); }

cudaError_t allocate(Device& gpu, void** memory, std::size_t bytes) {
  if (gpu.memory.used() + bytes + gpu.taken_later > gpu.capacity) return cudaErrorMemoryAllocation;
  *memory = std::bit_cast<void*>(gpu.memory.allocate(bytes));
  gpu.peak = std::max(gpu.peak, gpu.memory.used());
  return cudaSuccess;
}

cudaError_t start(const void* function, dim3 grid, dim3 block, void** arguments) {
  return counted([&](Device& gpu) {
    const Kernel& kernel = kernel_of(function);
    if (grid.y * grid.z * block.y * block.z != 1) throw Unsupported("a launch of more than one dimension");
    if (grid.x == 0 || block.x == 0 || block.x > kernel.most_threads) return cudaErrorInvalidConfiguration;
    if (++gpu.launches == gpu.faulty_launch) throw Fault("a planted fault");
    launch(kernel, grid.x, block.x, arguments, gpu.memory);
    return cudaSuccess;
  });
}

}  // namespace

int setting(const char* name, int otherwise) {
  const char* text = std::getenv((std::string("ISOGON_PTX_") + name).c_str());
  return text != nullptr ? std::stoi(text) : otherwise;
}

Device& device() {
  static Device instance;
  return instance;
}

// The names, and the names of the parameters in its header, are CUDA's.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name,readability-named-parameter)
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  constexpr std::size_t kHeaderBytes = 16;
  // The wrapper's second word points to the binary, and the binary's second word is its size.
  const char* binary = static_cast<const char* const*>(wrapper)[1];
  std::uint64_t size = 0;
  std::memcpy(&size, binary + sizeof size, sizeof size);
  registry().fat_binary = {binary + kHeaderBytes, size};
  return static_cast<void**>(wrapper);
}
void __cudaRegisterFatBinaryEnd(void**) {}
void __cudaUnregisterFatBinary(void**) {}
void __cudaRegisterVar(void**, char*, char*, const char*, int, std::size_t, int, int) {}
void __cudaRegisterFunction(void**, const char* function, char*, const char* name, int, uint3*, uint3*, dim3*, dim3*,
                            int*) {
  registry().names[function] = name;
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t, cudaStream_t) {
  pushed_configuration = {grid, block};
  return 0;
}
cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t*, void*) {
  *grid = pushed_configuration.grid;
  *block = pushed_configuration.block;
  return cudaSuccess;
}
cudaError_t __cudaGetKernel(const void** kernel, const void* function) {
  *kernel = function;
  return cudaSuccess;
}
cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments, std::size_t, cudaStream_t) {
  return start(kernel, grid, block, arguments);
}
cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* config, const void* function, void** arguments) {
  return start(function, config->gridDim, config->blockDim, arguments);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* function) {
  return on_device([&](const Device& gpu) {
    *attributes = {};
    attributes->maxThreadsPerBlock = static_cast<int>(kernel_of(function).most_threads);
    attributes->ptxVersion = attributes->binaryVersion = gpu.target;
    return cudaSuccess;
  });
}
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void*, int, std::size_t,
                                                                   unsigned) {
  *blocks = 2;
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  return counted([&](Device& gpu) {
    ++gpu.blocking_allocations;
    return allocate(gpu, memory, bytes);
  });
}
cudaError_t cudaMallocFromPoolAsync(void** memory, std::size_t bytes, cudaMemPool_t, cudaStream_t) {
  return counted([&](Device& gpu) { return allocate(gpu, memory, bytes); });
}
cudaError_t cudaFree(void* memory) {
  return counted([&](Device& gpu) {
    if (gpu.memory.find(address_of(memory), 1) == nullptr) return cudaErrorInvalidValue;
    gpu.memory.free(address_of(memory));
    return cudaSuccess;
  });
}
cudaError_t cudaFreeAsync(void* memory, cudaStream_t) { return cudaFree(memory); }

cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps*) {
  return on_device([&](Device& gpu) {
    *pool = reinterpret_cast<cudaMemPool_t>(&gpu);
    ++gpu.pools;
    return cudaSuccess;
  });
}
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t, cudaMemPoolAttr, void*) { return on_device(succeed); }
cudaError_t cudaMemPoolDestroy(cudaMemPool_t) {
  return on_device([](Device& gpu) { return --gpu.pools >= 0 ? cudaSuccess : cudaErrorInvalidValue; });
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t) {
  return counted([&](Device& gpu) {
    char* found = gpu.memory.find(address_of(memory), bytes);
    if (found == nullptr) return cudaErrorInvalidValue;
    std::memset(found, value, bytes);
    return cudaSuccess;
  });
}
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction, cudaStream_t) {
  return counted([&](Device& gpu) {
    if (direction != cudaMemcpyDeviceToHost) to = gpu.memory.find(address_of(to), bytes);
    if (direction != cudaMemcpyHostToDevice) from = gpu.memory.find(address_of(from), bytes);
    if (to == nullptr || from == nullptr) return cudaErrorInvalidValue;
    if (direction != cudaMemcpyDeviceToDevice) ++gpu.copies;
    std::memcpy(to, from, bytes);
    return cudaSuccess;
  });
}
cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return on_device([&](const Device& gpu) {
    *total = gpu.capacity;
    *free = gpu.capacity - gpu.memory.used();
    return cudaSuccess;
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t*, unsigned) { return on_device(succeed); }
cudaError_t cudaStreamDestroy(cudaStream_t) { return on_device(succeed); }
cudaError_t cudaStreamSynchronize(cudaStream_t) { return counted(succeed); }
cudaError_t cudaDeviceSynchronize() { return counted(succeed); }

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return last_error; }
const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation: return "out of memory";
    case cudaErrorDevicesUnavailable: return "the device is busy or unavailable";
    case cudaErrorIllegalAddress: return "an illegal memory access";
    case cudaErrorInvalidPtx: return "the PTX cannot be interpreted";
    default: return "invalid argument";
  }
}
const char* cudaGetErrorName(cudaError_t error) { return cudaGetErrorString(error); }

cudaError_t cudaDriverGetVersion(int* version) {
  *version = device().driver;
  return cudaSuccess;
}
cudaError_t cudaGetDeviceCount(int* count) {
  *count = device().count;
  return device().driver / 1000 < CUDART_VERSION / 1000 ? cudaErrorInsufficientDriver : cudaSuccess;
}
cudaError_t cudaGetDevice(int* number) {
  *number = 0;
  return cudaSuccess;
}
cudaError_t cudaSetDevice(int number) {
  return on_device([&](const Device& gpu) {
    if (number >= gpu.count) return cudaErrorInvalidDevice;
    return number == gpu.held_exclusively ? cudaErrorDevicesUnavailable : cudaSuccess;
  });
}
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int) {
  *properties = {};
  std::ranges::copy("PTX interpreter", static_cast<char*>(properties->name));
  properties->major = device().target / 10;
  properties->minor = device().target % 10;
  properties->totalGlobalMem = device().capacity;
  return cudaSuccess;
}
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int) {
  return on_device([&](const Device& gpu) {
    // With one multiprocessor, launches of a few thousand items already have to stride.
    const std::map<cudaDeviceAttr, int> known{{cudaDevAttrMultiProcessorCount, 1},
                                              {cudaDevAttrMemoryPoolsSupported, gpu.has_pools ? 1 : 0},
                                              {cudaDevAttrComputeCapabilityMajor, gpu.target / 10},
                                              {cudaDevAttrComputeCapabilityMinor, gpu.target % 10},
                                              {cudaDevAttrMaxGridDimX, INT32_MAX}};
    if (!known.contains(attribute)) throw Unsupported("unknown device attribute " + std::to_string(attribute));
    *value = known.at(attribute);
    return cudaSuccess;
  });
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name,readability-named-parameter)

}  // namespace isogon::ptx
