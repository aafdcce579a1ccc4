// The emulated device and its memory.
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <string>
#include <utility>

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

thread_local cudaError_t last_error = cudaSuccess;

cudaError_t check_number(int number) {
  return reported(number < 1 + setting("TWO_GPUS", 0) ? cudaSuccess : cudaErrorInvalidValue);
}

}  // namespace

long setting(const char* name, long otherwise) {
  const char* text = std::getenv((std::string("ISOGON_EMULATE_") + name).c_str());
  return text != nullptr ? std::stol(text) : otherwise;
}

cudaError_t reported(cudaError_t status) {
  const DeviceAccess access;
  if (device().sticky_error != cudaSuccess) status = device().sticky_error;
  if (status != cudaSuccess) last_error = status;
  return status;
}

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
using emulator::reported;

cudaError_t cudaGetLastError() { return std::exchange(emulator::last_error, cudaSuccess); }
cudaError_t cudaDeviceSynchronize() { return reported(cudaSuccess); }

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const DeviceAccess access;
  ++device().blocking_allocations;
  return cudaMallocFromPoolAsync(memory, bytes, nullptr, nullptr);
}

cudaError_t cudaFree(void* memory) { return cudaFreeAsync(memory, nullptr); }

cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps* properties) {
  *pool = reinterpret_cast<cudaMemPool_t>(&arena());
  const DeviceAccess access;
  ++device().pools;
  return emulator::check_number(properties->location.id);
}
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t /*pool*/, cudaMemPoolAttr /*attribute*/, void* /*value*/) {
  return reported(cudaSuccess);
}
cudaError_t cudaMemPoolDestroy(cudaMemPool_t /*pool*/) {
  const DeviceAccess access;
  --device().pools;
  return reported(cudaSuccess);
}

cudaError_t cudaMallocFromPoolAsync(void** memory, std::size_t bytes, cudaMemPool_t /*pool*/, cudaStream_t /*stream*/) {
  const DeviceAccess access;
  using emulator::kGap;
  const std::size_t padded = (bytes / kGap + 2) * kGap;
  if (device().sticky_error != cudaSuccess || device().used + bytes + device().taken_later > device().capacity ||
      arena().top + padded > emulator::kArenaSize)
    return reported(cudaErrorMemoryAllocation);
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

cudaError_t cudaFreeAsync(void* memory, cudaStream_t /*stream*/) {
  const DeviceAccess access;
  const auto block = arena().blocks.find(static_cast<char*>(memory));
  if (block == arena().blocks.end()) return reported(cudaErrorInvalidValue);
  ASAN_POISON_MEMORY_REGION(memory, block->second);
  device().used -= block->second;
  arena().blocks.erase(block);
  if (arena().blocks.empty()) arena().top = 0;
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t /*stream*/) {
  const DeviceAccess access;
  if (!arena().holds(memory, bytes)) return reported(cudaErrorInvalidValue);
  std::memset(memory, value, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction,
                            cudaStream_t /*stream*/) {
  const DeviceAccess access;
  if (device().sticky_error != cudaSuccess || arena().holds(to, bytes) == (direction == cudaMemcpyDeviceToHost) ||
      arena().holds(from, bytes) == (direction == cudaMemcpyHostToDevice))
    return reported(cudaErrorInvalidValue);
  if (direction != cudaMemcpyDeviceToDevice) ++device().copies;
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
  switch (error) {
    case cudaErrorMemoryAllocation: return "out of memory";
    case cudaErrorDevicesUnavailable: return "the device is busy or unavailable";
    case cudaErrorIllegalAddress: return "an illegal memory access";
    default: return "invalid argument";
  }
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = static_cast<int>(device().driver);
  return cudaSuccess;
}

// They all share the one memory.
cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1 + static_cast<int>(emulator::setting("TWO_GPUS", 0));
  return device().driver / 1000 < CUDART_VERSION / 1000 ? reported(cudaErrorInsufficientDriver) : cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*number*/) {
  *properties = {"lane emulator", 0, 0, device().capacity};
  return cudaSuccess;
}

// With one multiprocessor, launches of a few thousand items already have to stride.
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int number) {
  *value = attribute == cudaDevAttrMultiProcessorCount || device().has_pools ? 1 : 0;
  return emulator::check_number(number);
}

cudaError_t cudaSetDevice(int number) {
  return number == device().held_exclusively ? reported(cudaErrorDevicesUnavailable) : emulator::check_number(number);
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* /*stream*/, unsigned /*flags*/) { return reported(cudaSuccess); }
cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) { return reported(cudaSuccess); }
cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) { return reported(cudaSuccess); }

}  // namespace isogon
