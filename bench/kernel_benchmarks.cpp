// Times each kernel, on every vector level and on a GPU if there is one.
//
// A kernel is timed inside a real layout, on the data that it gets there: each launch is waited for and added up.
#include <benchmark/benchmark.h>

#include <chrono>
#include <filesystem>
#include <iostream>
#include <map>

#include "host/pipeline/pipeline.h"
#include "host/selftest/generators.h"
#include "io/read/read_graph.h"
#include "io/write/write_drawing.h"
#include "kernels/core/random.h"
#include "kernels/cpu/cpu_backend.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::bench {
namespace {

using host::Index;

struct Spent {
  double seconds = 0;
  double items = 0;
};
using Profile = std::map<std::string, Spent>;

template <class Work>
double seconds_for(Work work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

class ProfilingBackend final : public kernels::Backend {
 public:
  ProfilingBackend(kernels::Backend& inner, Profile& profile) : inner_(inner), profile_(profile), probe_(inner, 1) {}

  void* allocate(std::size_t bytes) override { return inner_.allocate(bytes); }
  void release(void* memory) noexcept override { inner_.release(memory); }
  void upload(void* to, const void* from, std::size_t bytes) override { inner_.upload(to, from, bytes); }
  void download(void* to, const void* from, std::size_t bytes) override { inner_.download(to, from, bytes); }
  bool shares_host_memory() const override { return inner_.shares_host_memory(); }
  Index count_set(const std::uint8_t* flags, Index count) override { return inner_.count_set(flags, count); }
  Index exclusive_sum(Index* values, Index count) override { return inner_.exclusive_sum(values, count); }

  void launch(Index items, const kernels::AnyKernel& kernel) override {
    add(kernel.name(), items, [&] { inner_.launch(items, kernel); });
  }
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    add("sort_by_key", count, [&] { inner_.sort_by_key(keys, values, count, key_bits); });
  }

 private:
  template <class Work>
  void add(const char* name, Index items, Work work) {
    const double seconds = seconds_for([&] {
      work();
      char byte = 0;
      probe_.download({&byte, 1});
    });
    profile_[name].seconds += seconds;
    profile_[name].items += static_cast<double>(items);
  }

  kernels::Backend& inner_;
  Profile& profile_;
  kernels::Buffer<char> probe_;
};

/// Layouts that between them launch every kernel. "host" is the time outside all of them.
Profile profile_of(kernels::Backend& backend, host::Vertex size) {
  host::EdgeList weighted = host::irregular_mesh(size / 20, 1);
  weighted.lengths.assign(weighted.edges.size(), 1);
  const std::vector<std::pair<host::Graph, Options>> jobs{
      {host::road_like(size, 1).graph(), {}},
      {host::irregular_mesh(size / 2, 1).graph(), {}},
      {host::scale_free(size / 5, 1).graph(), {}},
      {weighted.graph(), {.preset = Preset::fast, .no_new_crossings = true}},
      {host::scale_free(size / 5, 1).graph(), {.preset = Preset::paper, .iterations = 10}}};
  Profile profile;
  ProfilingBackend profiler(backend, profile);
  Spent host;
  for (const auto& job : jobs) {
    host.seconds += seconds_for([&] { host::lay_out(profiler, job.first, {}, job.second); });
    host.items += job.first.size();
  }
  for (const auto& entry : profile) host.seconds -= entry.second.seconds;
  profile["host"] = host;
  return profile;
}

void register_kernels(const std::string& backend_name, const std::function<std::unique_ptr<kernels::Backend>()>& make,
                      host::Vertex size) {
  const auto profile = std::make_shared<Profile>();
  for (const auto& entry : profile_of(*kernels::make_cpu_backend(), 400)) {
    const auto report = [=, kernel = entry.first](benchmark::State& state) {
      if (profile->empty()) *profile = profile_of(*make(), size);
      while (state.KeepRunning()) state.SetIterationTime((*profile)[kernel].seconds);
      state.counters["ns_per_item"] = 1e9 * (*profile)[kernel].seconds / (*profile)[kernel].items;
    };
    benchmark::RegisterBenchmark((entry.first + "/" + backend_name).c_str(), report)
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }
}

void register_files(host::Vertex size) {
  host::EdgeList list = host::road_like(size, 1);
  host::shuffle(list, 1);
  std::string text;
  for (const host::Edge& edge : list.edges) text += std::to_string(edge.u) + " " + std::to_string(edge.v) + "\n";
  const auto read = [text] { return io::read_graph(io::make_source("g.edges", text)); };
  benchmark::RegisterBenchmark("read_edge_list",
                               [read, bytes = std::ssize(text)](benchmark::State& state) {
                                 while (state.KeepRunning()) benchmark::DoNotOptimize(read());
                                 state.SetBytesProcessed(state.iterations() * bytes);
                               })
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  benchmark::RegisterBenchmark(
      "write_csv",
      [read](benchmark::State& state) {
        const host::Document document = read();
        const host::Graph graph = document.graph();
        host::Drawing drawing;
        for (host::Vertex v = 0; v < graph.size(); ++v)
          drawing.positions.push_back(widen(kernels::random_offset(kernels::mix(1, v))) * (1000.0 / 3));
        const std::string path = std::filesystem::temp_directory_path() / "isogon-benchmark.csv";
        while (state.KeepRunning()) io::write_drawing({document, graph, drawing, {}}, path);
        state.SetBytesProcessed(state.iterations() * static_cast<Index>(std::filesystem::file_size(path)));
        std::filesystem::remove(path);
      })
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace
}  // namespace isogon::bench

int main(int argc, char** argv) try {
  using namespace isogon;
  benchmark::Initialize(&argc, argv);
  const auto size = static_cast<host::Vertex>(argc > 1 ? std::stoul(argv[1]) : 100'000);
  for (const std::string_view level : kernels::vector_levels())
    bench::register_kernels(
        std::string(level), [level] { return kernels::make_cpu_backend(level); }, size);
  if (!kernels::find_cuda_devices().devices.empty())
    bench::register_kernels(
        "cuda", [] { return kernels::make_cuda_backend(0, 0); }, size);
  bench::register_files(10 * size);
  return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "usage: kernel_benchmarks [VERTICES] [--benchmark_...]: " << error.what() << '\n';
  return 1;
}
