#include "kernels/cuda/cuda_backend.h"

#include <algorithm>
#include <stdexcept>

#include "kernels/cuda/teams.cuh"

namespace isogon::kernels {
namespace {

void check(cudaError_t status, const char* doing) {
  if (status != cudaSuccess)
    throw std::runtime_error(std::string("CUDA failed while ") + doing + ": " + cudaGetErrorString(status));
}

template <class Kernel>
ISOGON_HD constexpr int team_size() {
  if constexpr (Kernel::kTeam == Team::lanes) {
    return Kernel::kLanes;
  } else {
    return Kernel::kTeam == Team::block ? kBlockThreads : 1;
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

/// One graph's part in a shared launch.
template <class Kernel>
struct Share {
  Kernel kernel;
  Index items;
};

template <class Kernel>
__global__ void __launch_bounds__(kBlockThreads, 1)
    run_shared(const Share<Kernel>* __restrict__ shares, unsigned blocks_each) {
  const Share<Kernel>& share = shares[blockIdx.x / blocks_each];
  run_block(share.kernel, share.items, blockIdx.x % blocks_each, blocks_each);
}

/// Keeps the blocks that are given back, so that only the first sort, count or shared launch of a size allocates.
class ScratchPool {
 public:
  using value_type = char;

  ScratchPool() = default;
  ScratchPool(const ScratchPool&) = delete;
  ScratchPool& operator=(const ScratchPool&) = delete;
  ~ScratchPool() { drop_unused(); }

  char* allocate(std::ptrdiff_t bytes) {
    for (Block& block : blocks_) {
      if (block.in_use || block.bytes < bytes) continue;
      block.in_use = true;
      return block.memory;
    }
    drop_unused();
    void* memory = nullptr;
    check(cudaMalloc(&memory, bytes), "allocating scratch memory");
    return blocks_.emplace_back(Block{static_cast<char*>(memory), bytes, true}).memory;
  }

  /// Work on one stream is in order, so a block can be handed out again before the last user has run.
  void deallocate(const char* memory, std::size_t /*bytes*/) {
    for (Block& block : blocks_) block.in_use = block.in_use && block.memory != memory;
  }

 private:
  struct Block {
    char* memory;
    std::ptrdiff_t bytes;
    bool in_use;
  };

  void drop_unused() {
    // A failure here stays set, and the next checked call reports it.
    std::erase_if(blocks_, [](const Block& block) { return !block.in_use && cudaFree(block.memory) == cudaSuccess; });
  }

  std::vector<Block> blocks_;
};

struct IsSet {
  ISOGON_HD bool operator()(std::uint8_t flag) const { return flag != 0; }
};

class CudaBackend final : public Backend {
 public:
  explicit CudaBackend(int device) {
    int multiprocessors = 0;
    check(cudaDeviceGetAttribute(&multiprocessors, cudaDevAttrMultiProcessorCount, device), "asking about the device");
    // Several waves of blocks, which evens out items of unequal cost.
    most_blocks_ = Index{multiprocessors} * 64;
    check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "creating a stream");
  }
  ~CudaBackend() override { static_cast<void>(cudaStreamDestroy(stream_)); }

  void* allocate(std::size_t bytes) override {
    void* memory = nullptr;
    check(cudaMalloc(&memory, bytes), "allocating device memory");
    const cudaError_t cleared = cudaMemsetAsync(memory, 0, bytes, stream_);
    if (cleared != cudaSuccess) release(memory);
    check(cleared, "clearing device memory");
    return memory;
  }

  void release(void* memory) noexcept override {
    if (const cudaError_t status = cudaFree(memory); status != cudaSuccess) failed_release_ = status;
  }

  void upload(void* to, const void* from, std::size_t bytes) override { copy(to, from, bytes, cudaMemcpyHostToDevice); }
  void download(void* to, const void* from, std::size_t bytes) override {
    copy(to, from, bytes, cudaMemcpyDeviceToHost);
  }
  bool shares_host_memory() const override { return false; }

  void launch(Index items, const AnyKernel& kernel) override {
    if (items > 0) std::visit([&](const auto& chosen) { launch_one(items, chosen); }, kernel);
  }

  void launch_together(std::span<const Launch> launches) override {
    if (launches.size() < 2) return Backend::launch_together(launches);
    std::visit([&](const auto& first) { launch_shared<std::decay_t<decltype(first)>>(launches); }, launches[0].kernel);
  }

  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int /*key_bits*/) override {
    thrust::stable_sort_by_key(on_stream(scratch_, stream_), keys, keys + count, values);
  }

  Index count_set(const std::uint8_t* flags, Index count) override {
    return thrust::count_if(on_stream(scratch_, stream_), flags, flags + count, IsSet());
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
    std::vector<Share<Kernel>> shares;
    Index most_items = 0;
    for (const Launch& each : launches) {
      shares.push_back({std::get<Kernel>(each.kernel), each.items});
      most_items = std::max(most_items, each.items);
    }
    const auto count = static_cast<Index>(shares.size());
    const Index blocks_each = std::min(blocks_for<Kernel>(most_items), (most_blocks_ + count - 1) / count);
    const std::size_t bytes = shares.size() * sizeof(Share<Kernel>);
    char* on_device = scratch_.allocate(static_cast<std::ptrdiff_t>(bytes));
    // A copy from pageable memory has left the host's array when the call returns.
    const cudaError_t copied = cudaMemcpyAsync(on_device, shares.data(), bytes, cudaMemcpyHostToDevice, stream_);
    scratch_.deallocate(on_device, bytes);
    check(copied, "copying");
    start(Kernel::kName, count * blocks_each, run_shared<Kernel>, reinterpret_cast<const Share<Kernel>*>(on_device),
          static_cast<unsigned>(blocks_each));
  }

  template <class... Parameters, class... Arguments>
  void start(const char* name, Index blocks, void (*function)(Parameters...), const Arguments&... arguments) {
    cudaLaunchConfig_t config{};
    config.gridDim = dim3(static_cast<unsigned>(blocks));
    config.blockDim = dim3(kBlockThreads);
    config.stream = stream_;
    nvtxRangePushA(name);
    const cudaError_t status = cudaLaunchKernelEx(&config, function, arguments...);
    nvtxRangePop();
    check(status, name);
  }

  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction) {
    check(std::exchange(failed_release_, cudaSuccess), "freeing device memory");
    check(cudaMemcpyAsync(to, from, bytes, direction, stream_), "copying");
    check(cudaStreamSynchronize(stream_), "running kernels");
  }

  cudaStream_t stream_ = nullptr;
  Index most_blocks_ = 0;
  cudaError_t failed_release_ = cudaSuccess;
  ScratchPool scratch_;
};

std::string megabytes(std::size_t bytes) { return std::to_string((bytes + 999'999) / 1'000'000) + " MB"; }

}  // namespace

bool is_cuda_built() { return true; }

CudaInventory find_cuda_devices() {
  CudaInventory inventory;
  int driver = 0;
  int count = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0) return {{}, "no NVIDIA driver is installed"};
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess)
    return {{}, cudaGetErrorString(status)};
  for (int device = 0; device < count; ++device) {
    cudaDeviceProp properties{};
    if (const cudaError_t status = cudaGetDeviceProperties(&properties, device); status != cudaSuccess)
      return {{}, cudaGetErrorString(status)};
    inventory.devices.push_back({properties.name, 10 * properties.major + properties.minor, properties.totalGlobalMem});
  }
  if (count == 0) inventory.problem = "no CUDA device is visible";
  return inventory;
}

std::unique_ptr<Backend> make_cuda_backend(int device, std::size_t bytes_needed) {
  const CudaInventory inventory = find_cuda_devices();
  if (inventory.devices.empty()) throw std::runtime_error(inventory.problem);
  if (device >= std::ssize(inventory.devices))
    throw std::runtime_error("there is no device " + std::to_string(device) + "; the visible ones are 0 to " +
                             std::to_string(inventory.devices.size() - 1));
  check(cudaSetDevice(device), "selecting the device");
  cudaFuncAttributes attributes{};
  check(cudaFuncGetAttributes(&attributes, run_kernel<WakeAll>), "loading the kernels for this device");
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "asking for the free memory");
  if (free < bytes_needed)
    throw std::runtime_error("the layout needs " + megabytes(bytes_needed) + " of device memory, but device " +
                             std::to_string(device) + " has " + megabytes(free) + " free");
  return std::make_unique<CudaBackend>(device);
}

}  // namespace isogon::kernels
