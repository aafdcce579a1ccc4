#include "kernels/cpu/cpu_backend.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <new>
#include <numeric>
#include <stdexcept>

#include "kernels/cpu/huge_pages.h"
#include "kernels/cpu/radix_sort.h"
#include "kernels/cpu/run_items.h"
#include "kernels/cpu/throttle.h"

namespace isogon::kernels {
namespace {

struct VectorLevel {
  std::string_view name;
  RunItems* run_items;
};

std::vector<VectorLevel> supported_levels() {
  std::vector<VectorLevel> levels;
#ifdef ISOGON_ALL_VECTOR_LEVELS
  levels.push_back({"scalar", scalar::run_items});
#endif
#ifdef __x86_64__
  levels.push_back({"sse2", baseline::run_items});
#ifdef ISOGON_ALL_VECTOR_LEVELS
  if (__builtin_cpu_supports("avx2")) levels.push_back({"avx2", avx2::run_items});
#endif
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
    levels.push_back({"avx512", avx512::run_items});
#else
  levels.push_back({"128-bit", baseline::run_items});
#endif
  return levels;
}

/// The first touch of fresh memory is slow enough to share out, and it also spreads the pages over the threads'
/// sockets.
template <class Work>
void for_each_piece(std::size_t bytes, Work work) {
  constexpr std::size_t kPiece = 1 << 17;
  if (bytes <= 2 * kPiece) return work(0, bytes);
#pragma omp parallel for
  for (std::size_t at = 0; at < bytes; at += kPiece) work(at, std::min(kPiece, bytes - at));
}

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(RunItems* run_items) : run_items_(run_items) {}

  void* allocate(std::size_t bytes) override {
    char* memory = static_cast<char*>(::operator new(bytes, kCacheLine));
    prefer_huge_pages(memory, bytes);
    for_each_piece(bytes, [&](std::size_t at, std::size_t size) { std::memset(memory + at, 0, size); });
    return memory;
  }
  void release(void* memory) noexcept override { ::operator delete(memory, kCacheLine); }
  void upload(void* to, const void* from, std::size_t bytes) override {
    for_each_piece(bytes, [&](std::size_t at, std::size_t size) {
      std::memcpy(static_cast<char*>(to) + at, static_cast<const char*>(from) + at, size);
    });
  }
  void download(void* to, const void* from, std::size_t bytes) override { upload(to, from, bytes); }
  bool shares_host_memory() const override { return true; }

  void launch(Index items, const AnyKernel& kernel) override {
    constexpr Index kLeastNanosecondsAThread = 4000;
    const Index cost = kernel.cost();
    const int threads = items * cost < 2 * kLeastNanosecondsAThread ? 1 : usable_threads();
    if (threads == 1) {
      run_items_(kernel, 0, items);
      return;
    }
    const Index chunk = std::max(kLeastNanosecondsAThread / cost + 1, items / (Index{64} * threads));
    // Each thread starts on the same share in every launch, which is then in its cache, and goes on to help the others.
    const auto share_start = [&](Index share) { return items * share / threads; };
    if (std::ssize(cursors_) < threads) cursors_ = std::vector<Cursor>(threads);
    for (Index share = 0; share < threads; ++share) cursors_[share].next = share_start(share);
    const double began = now();
    double worked = 0;
#pragma omp parallel num_threads(threads)
    {
      const int own = omp_get_thread_num();
      const double started = own == 0 ? now() : 0;
      for (int turn = 0; turn < threads; ++turn) {
        const int share = (own + turn) % threads;
        const Index end = share_start(share + 1);
        for (std::atomic<Index>& next = cursors_[share].next; next.load(std::memory_order_relaxed) < end;) {
          const Index first = next.fetch_add(chunk, std::memory_order_relaxed);
          if (first < end) run_items_(kernel, first, std::min(first + chunk, end));
        }
      }
      if (own == 0) worked = now() - started;
    }
    const double ended = now();
    throttle_.note(threads, ended - began - worked, ended);
  }

  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    radix_sort(keys, values, count, key_bits, usable_threads());
  }

  Index count_set(const std::uint8_t* flags, Index count) override {
    return std::count_if(flags, flags + count, [](std::uint8_t flag) { return flag != 0; });
  }

  Index exclusive_sum(Index* values, Index count) override {
    constexpr Index kLeastAThread = 1 << 15;
    const int parts = static_cast<int>(std::clamp<Index>(count / kLeastAThread, 1, usable_threads()));
    const auto start = [&](int part) { return values + count * part / parts; };
    std::vector<Index> before(parts + 1);
#pragma omp parallel for if (parts > 1) num_threads(parts)
    for (int part = 0; part < parts; ++part) before[part + 1] = std::reduce(start(part), start(part + 1));
    std::partial_sum(before.begin(), before.end(), before.begin());
#pragma omp parallel for if (parts > 1) num_threads(parts)
    for (int part = 0; part < parts; ++part) {
      Index sum = before[part];
      for (Index& value : std::span(start(part), start(part + 1))) sum += std::exchange(value, sum);
    }
    return before.back();
  }

 private:
  struct alignas(64) Cursor {
    std::atomic<Index> next;
  };

  static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }
  int usable_threads() { return throttle_.threads(omp_get_max_threads(), now()); }

  static constexpr std::align_val_t kCacheLine{64};
  RunItems* run_items_;
  std::vector<Cursor> cursors_;
  Throttle throttle_;
};

}  // namespace

void SerialBlock::sort(std::uint32_t* values, Index count) { std::sort(values, values + count); }

std::vector<std::string_view> vector_levels() {
  std::vector<std::string_view> names;
  for (const VectorLevel& level : supported_levels()) names.push_back(level.name);
  return names;
}

std::string default_vector_level() {
  const char* asked = std::getenv("ISOGON_SIMD");
  return std::string(asked != nullptr && *asked != '\0' ? asked : vector_levels().back());
}

std::unique_ptr<Backend> make_cpu_backend(std::string_view vector_level) {
  std::string available;
  for (const VectorLevel& level : supported_levels()) {
    if (level.name == vector_level) return std::make_unique<CpuBackend>(level.run_items);
    available.append(" ").append(level.name);
  }
  throw std::invalid_argument("ISOGON_SIMD is '" + std::string(vector_level) + "', but this machine has:" + available);
}

}  // namespace isogon::kernels
