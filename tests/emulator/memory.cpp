// The emulated device and its memory.
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>

#include "tests/emulator/runtime.h"

namespace isogon::emulator {
namespace {

constexpr std::size_t kArenaSize = std::size_t{4} << 30;
constexpr std::size_t kGap = 256;

/// Blocks follow one another, with a poisoned gap between them, and the space is reused once all are freed.
struct Arena {
  char* base =
      static_cast<char*>(mmap(nullptr, kArenaSize, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  std::size_t top = 0;
  std::map<const char*, std::size_t> blocks;
  int openers = 0;
  std::recursive_mutex mutex;

  bool holds(const void* memory, std::size_t bytes) const {
    const char* first = static_cast<const char*>(memory);
    const auto after = blocks.upper_bound(first);
    return after != blocks.begin() && first + bytes <= std::prev(after)->first + std::prev(after)->second;
  }
};

Arena& arena() {
  static Arena instance;
  return instance;
}

}  // namespace

Device& device() {
  static Device instance;
  return instance;
}

DeviceAccess::DeviceAccess() {
  arena().mutex.lock();
  if (arena().openers++ == 0) mprotect(arena().base, kArenaSize, PROT_READ | PROT_WRITE);
}

DeviceAccess::~DeviceAccess() {
  if (--arena().openers == 0) mprotect(arena().base, kArenaSize, PROT_NONE);
  arena().mutex.unlock();
}

}  // namespace isogon::emulator

namespace isogon {

using emulator::arena;
using emulator::device;
using emulator::DeviceAccess;

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const DeviceAccess access;
  using emulator::kGap;
  const std::size_t padded = (bytes / kGap + 2) * kGap;
  if (device().used + bytes > device().capacity || arena().top + padded > emulator::kArenaSize)
    return cudaErrorMemoryAllocation;
  char* block = arena().base + arena().top;
  arena().top += padded;
  arena().blocks[block] = bytes;
  device().peak = std::max(device().peak, device().used += bytes);
  ++device().allocations;
  ASAN_POISON_MEMORY_REGION(block, padded);
  ASAN_UNPOISON_MEMORY_REGION(block, bytes);
  *memory = std::memset(block, 0xa5, bytes);
  return cudaSuccess;
}

cudaError_t cudaFree(void* memory) {
  const DeviceAccess access;
  const auto block = arena().blocks.find(static_cast<char*>(memory));
  if (block == arena().blocks.end()) return cudaErrorInvalidValue;
  ASAN_POISON_MEMORY_REGION(memory, block->second);
  device().used -= block->second;
  arena().blocks.erase(block);
  if (arena().blocks.empty()) arena().top = 0;
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t /*stream*/) {
  const DeviceAccess access;
  if (!arena().holds(memory, bytes)) return cudaErrorInvalidValue;
  std::memset(memory, value, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction,
                            cudaStream_t /*stream*/) {
  const DeviceAccess access;
  const bool is_upload = direction == cudaMemcpyHostToDevice;
  if (arena().holds(to, bytes) != is_upload || arena().holds(from, bytes) == is_upload) return cudaErrorInvalidValue;
  ++device().copies;
  std::memcpy(to, from, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  const DeviceAccess access;
  *total = device().capacity;
  *free = device().capacity - device().used;
  return cudaSuccess;
}

const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorMemoryAllocation ? "out of memory" : "invalid argument";
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = 13000;
  return cudaSuccess;
}

// They all share the one memory.
cudaError_t cudaGetDeviceCount(int* count) {
  *count = std::getenv("ISOGON_EMULATE_TWO_GPUS") != nullptr ? 2 : 1;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int number) {
  *properties = {"lane emulator", 0, 0, device().capacity};
  return cudaSetDevice(number);
}

// With one multiprocessor, launches of a few thousand items already have to stride.
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr /*attribute*/, int number) {
  *value = 1;
  return cudaSetDevice(number);
}

cudaError_t cudaSetDevice(int number) {
  int count = 0;
  cudaGetDeviceCount(&count);
  return number < count ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* /*stream*/, unsigned /*flags*/) { return cudaSuccess; }
cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) { return cudaSuccess; }
cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) { return cudaSuccess; }

}  // namespace isogon
