// Counts what a GPU would be asked to do for one run from a file to CSV, and times what would stay on the host.
#include <fmt/format.h>
#include <omp.h>

#include <future>
#include <map>

#include "host/graph/parallel.h"
#include "host/job/files.h"
#include "host/metrics/metrics.h"
#include "host/selftest/generators.h"
#include "host/stage/stopwatch.h"
#include "kernels/cpu/cpu_backend.h"
#include "kernels/cuda/shared_device.h"
#include "kernels/cuda/team_size.h"
#include "kernels/families/all.h"

namespace isogon::bench {
namespace {

using host::Index;

struct Counts {
  std::map<std::string, Index> launches;
  Index single_blocks = 0;
  Index items = 0;
  Index sorts = 0;
  Index sums = 0;
  Index waits = 0;
  Index allocations = 0;
  Index runtime_calls = 0;  ///< As many as cuda_backend.cu makes for the same work, without Thrust's and CUB's own.
  std::size_t bytes = 0;
  double backend_seconds = 0;
  double host_parallel_seconds = 0;
  bool is_in_backend = false;
};

Counts& counts() {
  static Counts instance;
  return instance;
}

/// Only the thread of a single run is.
bool& is_timed() {
  thread_local bool instance = false;
  return instance;
}

/// Works on the CPU, but like a GPU it cannot read the host's arrays.
class CountingBackend final : public kernels::Backend {
 public:
  void* allocate(std::size_t bytes) override {
    ++counts().allocations;
    counts().runtime_calls += 3;  // To allocate, clear and free.
    const Timing timing;
    return inner_->allocate(bytes);
  }
  void release(void* memory) noexcept override {
    const Timing timing;
    inner_->release(memory);
  }
  void upload(void* to, const void* from, std::size_t bytes) override { download(to, from, bytes); }
  void download(void* to, const void* from, std::size_t bytes) override {
    ++counts().waits;
    counts().bytes += bytes;
    counts().runtime_calls += 2;  // To copy and wait.
    const Timing timing;
    inner_->download(to, from, bytes);
  }
  bool shares_host_memory() const override { return false; }

  void launch(Index items, const kernels::AnyKernel& kernel) override {
    if (items == 0) return;
    ++counts().launches[kernel.name()];
    kernel.visit(kernels::AllKernels(), [&]<class Kernel>(const Kernel& /*kernel*/) {
      counts().single_blocks += items * kernels::team_size<Kernel>() <= kernels::kBlockThreads ? 1 : 0;
    });
    counts().items += items;
    ++counts().runtime_calls;
    const Timing timing;
    inner_->launch(items, kernel);
  }
  void launch_together(std::span<const kernels::Launch> launches) override {
    Backend::launch_together(launches);
    launches[0].kernel.visit(kernels::AllKernels(), [&]<class Kernel>(const Kernel& /*kernel*/) {
      counts().runtime_calls +=
          host::chunk_count(std::ssize(launches), kernels::Shares<Kernel>::kMost) - std::ssize(launches);
    });
  }
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    ++counts().sorts;
    const Timing timing;
    inner_->sort_by_key(keys, values, count, key_bits);
  }
  Index count_set(const std::uint8_t* flags, Index count) override {
    ++counts().waits;
    const Timing timing;
    return inner_->count_set(flags, count);
  }
  Index exclusive_sum(Index* values, Index count) override {
    ++counts().sums;
    counts().waits += 2;
    const Timing timing;
    return inner_->exclusive_sum(values, count);
  }

 private:
  struct Timing {
    Timing() { counts().is_in_backend = true; }
    Timing(const Timing&) = delete;
    Timing& operator=(const Timing&) = delete;
    ~Timing() {
      counts().is_in_backend = false;
      counts().backend_seconds += clock.seconds();
    }
    host::Stopwatch clock;
  };

  std::unique_ptr<kernels::Backend> inner_ = kernels::make_cpu_backend();
};

void count_run(const host::Job& job) {
  is_timed() = true;
  const host::Stopwatch clock;
  const host::Input input = load_input(job);
  host::FrontEnd front_end{[](const host::Message& /*message*/) {}};
  front_end.choose_backend = [](const host::Graph& /*graph*/, const Options& /*options*/) {
    return host::ChosenBackend{std::make_unique<CountingBackend>(), "counting", "", ""};
  };
  const host::JobResult result = run_job(subject_of(job, input), front_end);
  write_outputs(job, input, result.drawing);
  const double angle = host::measure(input.graph, result.drawing, host::Extent::local).angle;
  const double seconds = clock.seconds();
  const Counts& all = counts();
  Index launches = 0;
  for (const auto& [name, count] : all.launches) {
    fmt::print("  {} {}\n", name, count);
    launches += count;
  }
  fmt::print(
      "launches {}\nwith one block {}\nitems {}\nsorts {}\nrunning sums {}\nwaits {}\nallocations {}\nMB copied {}\n",
      launches, all.single_blocks, all.items, all.sorts, all.sums, all.waits, all.allocations, all.bytes / 1'000'000);
  fmt::print("seconds {:.2f}\non the host {:.2f}\nof which serial {:.2f}\nangle {:.3f}\n", seconds,
             seconds - all.backend_seconds, seconds - all.backend_seconds - all.host_parallel_seconds, angle);
}

/// Graphs of four kinds, as `isogon batch --backend cuda` runs them on one GPU.
void count_batch(host::Vertex vertices) {
  constexpr int kAtOnce = 64;
  constexpr int kEach = 8;
  const std::array kinds{host::road_like, host::irregular_mesh, host::scale_free,
                         +[](host::Vertex about, std::uint64_t seed) { return host::random_tree(about, seed); }};
  {
    kernels::Cores cores(omp_get_num_procs());
    kernels::SharedDevice device([] { return std::make_unique<CountingBackend>(); });
    std::vector<std::future<void>> workers(kAtOnce);
    for (int worker = 0; worker < kAtOnce; ++worker) {
      workers[worker] = std::async(std::launch::async, [&, worker] {
        const std::lock_guard core(cores);
        for (int seed = worker * kEach; seed < (worker + 1) * kEach; ++seed)
          lay_out(*device.join(cores), kinds[(worker + seed) % kinds.size()](vertices, seed).graph(), {},
                  {.threads = 1});
      });
    }
    for (std::future<void>& worker : workers) worker.get();
  }
  const auto each = [](Index count) { return static_cast<double>(count) / (kAtOnce * kEach); };
  fmt::print("for each graph:\nruntime calls {:.0f}\nallocations {:.1f}\nwaits {:.1f}\nsorts and sums {:.1f}\n",
             each(counts().runtime_calls), each(counts().allocations), each(counts().waits),
             each(counts().sorts + counts().sums));
}

}  // namespace
}  // namespace isogon::bench

// The linker sends each parallel region of GCC's OpenMP here. With another compiler all the host's work counts as
// serial. NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): these are the linker's names.
extern "C" __attribute__((weak)) void __real_GOMP_parallel(void (*body)(void*), void* data, unsigned threads,
                                                           unsigned flags);
extern "C" void __wrap_GOMP_parallel(void (*body)(void*), void* data, unsigned threads, unsigned flags) {
  auto& counts = isogon::bench::counts();
  const bool is_counted = isogon::bench::is_timed() && omp_get_level() == 0 && !counts.is_in_backend;
  const isogon::host::Stopwatch clock;
  __real_GOMP_parallel(body, data, threads, flags);
  if (is_counted) counts.host_parallel_seconds += clock.seconds();
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

int main(int argc, char** argv) try {
  if (argc != 3)
    throw std::invalid_argument("usage: OMP_NUM_THREADS=1 count_work GRAPH OUT.csv, or count_work --batch VERTICES");
  if (std::string_view(argv[1]) == "--batch") {
    isogon::bench::count_batch(std::stoul(argv[2]));
    return 0;
  }
  isogon::host::Job job;
  job.input = argv[1];
  job.outputs = {argv[2]};
  isogon::bench::count_run(job);
  return 0;
} catch (const std::exception& error) {
  return std::fprintf(stderr, "%s\n", error.what()) > 0 ? 1 : 2;
}
