#include "kernels/cuda/cuda_backend.h"

#include <cuda_runtime.h>
#include <sys/resource.h>
#include <thrust/count.h>
#include <thrust/execution_policy.h>
#include <thrust/scan.h>
#include <thrust/system_error.h>

#include <algorithm>
#include <cub/device/device_radix_sort.cuh>
#include <stdexcept>

#include "kernels/cuda/teams.cuh"
#include "kernels/families/all.h"

#if __has_include(<nvtx3/nvToolsExt.h>)
#include <nvtx3/nvToolsExt.h>
#else
inline int nvtxRangePushA(const char* /*name*/) { return 0; }
inline int nvtxRangePop() { return 0; }
#endif

namespace isogon::kernels {
namespace {

/// The runtime keeps an error until it is read, and Thrust would blame its own next call for it. One that reading does
/// not clear is sticky.
void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  const std::string message = std::string("CUDA failed while ") + doing + ": " + cudaGetErrorString(status);
  static_cast<void>(cudaGetLastError());
  if (status == cudaErrorMemoryAllocation) throw OutOfDeviceMemory(message);
  const bool is_sticky = status != cudaErrorDevicesUnavailable && cudaDeviceSynchronize() == status;
  static_cast<void>(cudaGetLastError());
  if (is_sticky) throw DeviceLost(message);
  throw std::runtime_error(message);
}

/// Thrust throws errors of its own, which must be told apart as any other call's are.
template <class Call>
void with_thrust(const char* doing, const Call& call) {
  try {
    call();
  } catch (const thrust::system_error& error) {
    check(static_cast<cudaError_t>(error.code().value()), doing);
    throw;
  }
}

/// Teams stride over the items, so there can be any number of blocks.
template <class Kernel>
__device__ __forceinline__ void run_block(const Kernel& kernel, Index items, unsigned block, unsigned blocks) {
  constexpr int kTeamSize = team_size<Kernel>();
  constexpr Index kTeamsABlock = kBlockThreads / kTeamSize;
  for (Index item = block * kTeamsABlock + threadIdx.x / kTeamSize; item < items; item += blocks * kTeamsABlock) {
    if constexpr (Kernel::kTeam == Team::thread) {
      kernel(item);
    } else if constexpr (Kernel::kTeam == Team::lanes) {
      kernel(item, WarpLanes<kTeamSize>());
    } else {
      __shared__ std::uint32_t per_warp[kBlockThreads / kWarpLanes];
      kernel(item, ThreadBlock(per_warp));
    }
  }
}

template <class Kernel>
__global__ void __launch_bounds__(kBlockThreads, 1) run_kernel(const __grid_constant__ Kernel kernel, Index items) {
  run_block(kernel, items, blockIdx.x, gridDim.x);
}

template <class Kernel>
__global__ void __launch_bounds__(kBlockThreads, 1)
    run_shared(const __grid_constant__ Shares<Kernel> shares, unsigned blocks_each) {
  const auto& share = shares.each[blockIdx.x / blocks_each];
  run_block(share.kernel, share.items, blockIdx.x % blocks_each, blocks_each);
}

/// Device memory, taken and given back in the order of a stream, so that neither waits for the device.
class StreamMemory {
 public:
  using value_type = char;

  StreamMemory(int device, cudaStream_t stream) : stream_(stream) {
    int has_pools = 0;
    check(cudaDeviceGetAttribute(&has_pools, cudaDevAttrMemoryPoolsSupported, device), "asking about the device");
    // A pool reserves far more addresses than it uses, which fails under `ulimit -v`.
    rlimit addresses{};
    if (has_pools == 0 || (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)) return;
    // Not the device's default pool, whose settings other libraries in the process rely on.
    cudaMemPoolProps properties{};
    properties.allocType = cudaMemAllocationTypePinned;
    properties.location.type = cudaMemLocationTypeDevice;
    properties.location.id = device;
    cudaMemPool_t pool = nullptr;
    check(cudaMemPoolCreate(&pool, &properties), "creating a memory pool");
    pool_.reset(pool);
    // Otherwise each wait for the stream would hand the free memory back to the driver.
    std::uint64_t keeps = ~std::uint64_t{0};
    check(cudaMemPoolSetAttribute(pool, cudaMemPoolAttrReleaseThreshold, &keeps), "setting up the memory pool");
  }
  StreamMemory(const StreamMemory&) = delete;
  StreamMemory& operator=(const StreamMemory&) = delete;
  /// The next layout asks the driver how much is free.
  ~StreamMemory() {
    static_cast<void>(cudaStreamSynchronize(stream_));
    pool_.reset();
    static_cast<void>(cudaGetLastError());
  }

  char* allocate(std::ptrdiff_t bytes) {
    void* memory = nullptr;
    check(pool_ != nullptr ? cudaMallocFromPoolAsync(&memory, bytes, pool_.get(), stream_) : cudaMalloc(&memory, bytes),
          "allocating device memory");
    return static_cast<char*>(memory);
  }

  /// Only a lost device fails here, which the next checked call reports.
  void deallocate(char* memory, std::size_t /*bytes*/) {
    // cudaFree need not wait for the kernels that still use the memory.
    if (pool_ == nullptr) static_cast<void>(cudaStreamSynchronize(stream_));
    static_cast<void>(pool_ != nullptr ? cudaFreeAsync(memory, stream_) : cudaFree(memory));
  }

 private:
  cudaStream_t stream_;
  std::unique_ptr<std::remove_pointer_t<cudaMemPool_t>, cudaError_t (*)(cudaMemPool_t)> pool_{nullptr,
                                                                                              cudaMemPoolDestroy};
};

/// A block of it, for the launches of one call.
class Scratch {
 public:
  Scratch(StreamMemory& memory, std::size_t bytes)
      : memory_(memory), block_(memory.allocate(static_cast<std::ptrdiff_t>(std::max<std::size_t>(bytes, 1)))) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { memory_.deallocate(block_, 0); }

  template <class T>
  T* as() const {
    return reinterpret_cast<T*>(block_);
  }

 private:
  StreamMemory& memory_;
  char* block_;
};

class Stream {
 public:
  Stream() { check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "creating a stream"); }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { static_cast<void>(cudaStreamDestroy(stream_)); }

  cudaStream_t get() const { return stream_; }

 private:
  cudaStream_t stream_ = nullptr;
};

struct IsSet {
  ISOGON_HD bool operator()(std::uint8_t flag) const { return flag != 0; }
};

class CudaBackend final : public Backend {
  /// Thrust on the stream, without waiting for it.
  auto on_stream() { return thrust::cuda::par_nosync(memory_).on(stream_.get()); }

 public:
  explicit CudaBackend(int device) : memory_(device, stream_.get()) {
    int multiprocessors = 0;
    check(cudaDeviceGetAttribute(&multiprocessors, cudaDevAttrMultiProcessorCount, device), "asking about the device");
    // Several waves of blocks, which evens out items of unequal cost.
    most_blocks_ = Index{multiprocessors} * 64;
  }

  void* allocate(std::size_t bytes) override {
    void* memory = memory_.allocate(static_cast<std::ptrdiff_t>(bytes));
    const cudaError_t cleared = cudaMemsetAsync(memory, 0, bytes, stream_.get());
    if (cleared != cudaSuccess) release(memory);
    check(cleared, "clearing device memory");
    return memory;
  }

  void release(void* memory) noexcept override { memory_.deallocate(static_cast<char*>(memory), 0); }

  void upload(void* to, const void* from, std::size_t bytes) override { copy(to, from, bytes, cudaMemcpyHostToDevice); }
  void download(void* to, const void* from, std::size_t bytes) override {
    copy(to, from, bytes, cudaMemcpyDeviceToHost);
  }
  bool shares_host_memory() const override { return false; }

  void launch(Index items, const AnyKernel& kernel) override {
    if (items > 0) kernel.visit(AllKernels(), [&](const auto& chosen) { launch_one(items, chosen); });
  }

  void launch_together(std::span<const Launch> launches) override {
    if (launches.size() < 2) return Backend::launch_together(launches);
    launches[0].kernel.visit(AllKernels(),
                             [&](const auto& first) { launch_shared<std::decay_t<decltype(first)>>(launches); });
  }

  /// Thrust's sort cannot be told which bits are set, so this is CUB's, which Thrust is built on.
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    if (count < 2 || key_bits == 0) return;
    const Scratch spare_keys(memory_, count * sizeof *keys);
    const Scratch spare_values(memory_, count * sizeof *values);
    cub::DoubleBuffer<std::uint64_t> both_keys(keys, spare_keys.as<std::uint64_t>());
    cub::DoubleBuffer<std::uint32_t> both_values(values, spare_values.as<std::uint32_t>());
    std::size_t bytes = 0;
    const auto sort = [&](void* scratch) {
      check(cub::DeviceRadixSort::SortPairs(scratch, bytes, both_keys, both_values, count, 0, key_bits, stream_.get()),
            "sorting");
    };
    sort(nullptr);
    sort(Scratch(memory_, bytes).as<void>());
    if (both_keys.Current() == keys) return;
    check(cudaMemcpyAsync(keys, both_keys.Current(), count * sizeof *keys, cudaMemcpyDeviceToDevice, stream_.get()),
          "sorting");
    check(
        cudaMemcpyAsync(values, both_values.Current(), count * sizeof *values, cudaMemcpyDeviceToDevice, stream_.get()),
        "sorting");
  }

  Index count_set(const std::uint8_t* flags, Index count) override {
    Index found = 0;
    with_thrust("counting", [&] { found = thrust::count_if(on_stream(), flags, flags + count, IsSet()); });
    return found;
  }

  Index exclusive_sum(Index* values, Index count) override {
    Index last = 0;
    Index before_last = 0;
    download(&last, values + count - 1, sizeof last);
    with_thrust("summing", [&] { thrust::exclusive_scan(on_stream(), values, values + count, values); });
    download(&before_last, values + count - 1, sizeof before_last);
    return before_last + last;
  }

 private:
  template <class Kernel>
  static Index blocks_for(Index items) {
    return (items * team_size<Kernel>() + kBlockThreads - 1) / kBlockThreads;
  }

  template <class Kernel>
  void launch_one(Index items, const Kernel& kernel) {
    start(Kernel::kName, std::min(blocks_for<Kernel>(items), most_blocks_), run_kernel<Kernel>, kernel, items);
  }

  template <class Kernel>
  void launch_shared(std::span<const Launch> launches) {
    for (std::size_t first = 0; first < launches.size(); first += Shares<Kernel>::kMost) {
      Shares<Kernel> shares{};
      Index count = 0;
      Index most_items = 0;
      for (const Launch& each : launches.subspan(first, std::min(Shares<Kernel>::kMost, launches.size() - first))) {
        shares.each[count++] = {each.kernel.as<Kernel>(), each.items};
        most_items = std::max(most_items, each.items);
      }
      const Index blocks_each = std::min(blocks_for<Kernel>(most_items), (most_blocks_ + count - 1) / count);
      if (blocks_each > 0)
        start(Kernel::kName, count * blocks_each, run_shared<Kernel>, shares, static_cast<unsigned>(blocks_each));
    }
  }

  template <class... Parameters, class... Arguments>
  void start(const char* name, Index blocks, void (*function)(Parameters...), const Arguments&... arguments) {
    cudaLaunchConfig_t config{};
    config.gridDim = dim3(static_cast<unsigned>(blocks));
    config.blockDim = dim3(kBlockThreads);
    config.stream = stream_.get();
    nvtxRangePushA(name);
    const cudaError_t status = cudaLaunchKernelEx(&config, function, arguments...);
    nvtxRangePop();
    check(status, name);
  }

  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction) {
    check(cudaMemcpyAsync(to, from, bytes, direction, stream_.get()), "copying");
    check(cudaStreamSynchronize(stream_.get()), "running kernels");
  }

  Stream stream_;
  StreamMemory memory_;
  Index most_blocks_ = 0;
};

std::string megabytes(std::size_t bytes) { return std::to_string((bytes + 999'999) / 1'000'000) + " MB"; }

std::string version_name(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

CudaInventory without_devices(cudaError_t status, int driver) {
  static_cast<void>(cudaGetLastError());
  if (status != cudaErrorInsufficientDriver) return {{}, cudaGetErrorString(status)};
  return {{},
          "the NVIDIA driver supports CUDA " + version_name(driver) + ", but this isogon was built with CUDA " +
              version_name(CUDART_VERSION) + "; update the driver, or build isogon with an older toolkit",
          true};
}

}  // namespace

bool is_cuda_built() { return true; }

CudaInventory find_cuda_devices() {
  CudaInventory inventory;
  int driver = 0;
  int count = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0) return {{}, "no NVIDIA driver is installed"};
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess)
    return without_devices(status, driver);
  for (int device = 0; device < count; ++device) {
    cudaDeviceProp properties{};
    if (const cudaError_t status = cudaGetDeviceProperties(&properties, device); status != cudaSuccess)
      return without_devices(status, driver);
    inventory.devices.push_back({properties.name, 10 * properties.major + properties.minor, properties.totalGlobalMem});
  }
  if (count == 0) inventory.problem = "no CUDA device is visible";
  return inventory;
}

void warm_up_cuda(int device) {
  if (device < std::ssize(find_cuda_devices().devices)) static_cast<void>(cudaSetDevice(device));
  static_cast<void>(cudaGetLastError());
}

std::unique_ptr<Backend> make_cuda_backend(int device, std::size_t bytes_needed) {
  const CudaInventory inventory = find_cuda_devices();
  if (inventory.devices.empty()) throw std::runtime_error(inventory.problem);
  if (device >= std::ssize(inventory.devices))
    throw std::runtime_error("there is no device " + std::to_string(device) + "; the visible ones are 0 to " +
                             std::to_string(inventory.devices.size() - 1));
  check(cudaSetDevice(device), "selecting the device");
  cudaFuncAttributes attributes{};
  const cudaError_t loaded = cudaFuncGetAttributes(&attributes, run_kernel<WakeAll>);
  if (loaded == cudaErrorNoKernelImageForDevice || loaded == cudaErrorUnsupportedPtxVersion ||
      loaded == cudaErrorInvalidDeviceFunction) {
    static_cast<void>(cudaGetLastError());
    throw std::runtime_error("this build has no code that the " + inventory.devices[device].name +
                             " and its driver can run; build isogon with -DCMAKE_CUDA_ARCHITECTURES=" +
                             std::to_string(inventory.devices[device].capability) +
                             ", and a toolkit that supports that GPU");
  }
  check(loaded, "loading the kernels for this device");
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "asking for the free memory");
  if (free < bytes_needed)
    throw OutOfDeviceMemory("the layout needs " + megabytes(bytes_needed) + " of device memory, but device " +
                            std::to_string(device) + " has " + megabytes(free) + " free");
  return std::make_unique<CudaBackend>(device);
}

}  // namespace isogon::kernels
