// Built twice: for a real GPU, where it is skipped without one, and for the PTX interpreter.
#include <gtest/gtest.h>

#include <deque>

#include "host/angle/mma_solver.h"
#include "host/selftest/comparison.h"
#include "kernels/angle/moves.h"
#include "kernels/cuda/cuda_backend.h"
#include "tests/support/graphs.h"
#include "tests/support/sharing.h"

namespace isogon::test {
namespace {

class Cuda : public testing::Test {
 protected:
  void SetUp() override {
    const kernels::CudaInventory inventory = kernels::find_cuda_devices();
    if (inventory.devices.empty()) GTEST_SKIP() << inventory.problem;
    gpu = kernels::make_cuda_backend(0, 0);
  }

  std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
  std::unique_ptr<kernels::Backend> gpu;
};

TEST_F(Cuda, AgreesWithTheCpuAfterEveryKernel) {
  for (const Workload& workload : comparison_workloads())
    EXPECT_EQ(compare_backends(workload, *cpu, *gpu).difference, "") << workload.name;
}

TEST_F(Cuda, AgreesInTheSharedLaunchOfEveryKernel) {
  std::set<std::string> reached;
  const std::vector<Workload> workloads = comparison_workloads();
  for (const Workload& workload : workloads) {
    const std::set<std::string> launched = compare_backends(workload, *cpu, *cpu).kernels;
    if (std::ranges::includes(reached, launched)) continue;
    Comparison comparison = compare_backends(workload, *cpu, *gpu, Launches::shared);
    EXPECT_EQ(comparison.difference, "") << workload.name;
    reached.merge(comparison.kernels);
  }
  EXPECT_EQ(reached.size(), kernels::AllKernels::kCount + 3);
}

// The interpreter's grid holds 8192 threads, 256 warps or 64 blocks.
TEST_F(Cuda, StridesOverMoreItemsThanTheGridHolds) {
  for (const auto& [degree, around] : {std::pair<Vertex, Vertex>{3, 2048}, {4, 256}, {25, 64}}) {
    for (const Vertex count : {around - 1, around, around + 1}) {
      EdgeList stars;
      for (Vertex i = 0; i < count; ++i) stars.append(star(degree));
      const Graph graph = stars.graph();
      const Positions start = random_positions(graph.size());
      EXPECT_EQ(mma_step(*gpu, graph, start, 0.1, 1), mma_step(*cpu, graph, start, 0.1, 1))
          << count << " stars of " << degree;
    }
  }
}

TEST_F(Cuda, SortsCountsAndSumsMoreThanOneBlockCanHold) {
  constexpr Index kCount = 12'345;
  const auto results = [&](kernels::Backend& backend) {
    std::vector<std::uint64_t> keys(kCount);
    std::vector<std::uint32_t> places(kCount);
    for (std::uint32_t i = 0; i < kCount; ++i) keys[places[i] = i] = kernels::mix(3, i) % 4096;
    const kernels::Buffer<std::uint64_t> sorted(backend, keys);
    const kernels::Buffer<std::uint32_t> order(backend, places);
    const kernels::Buffer<std::uint8_t> flags(backend, std::vector<std::uint8_t>(keys.begin(), keys.end()));
    const kernels::Buffer<Index> sums(backend, std::vector<Index>(keys.begin(), keys.end()));
    backend.sort_by_key(sorted.data(), order.data(), kCount, 12);
    const Index total = backend.exclusive_sum(sums.data(), kCount);
    return std::tuple(sorted.to_vector(), order.to_vector(), backend.count_set(flags.data(), kCount), total,
                      sums.to_vector());
  };
  EXPECT_EQ(results(*gpu), results(*cpu));
}

TEST_F(Cuda, SolvesAHubLargerThanAnyBlock) {
  const Graph graph = star(2500).graph();
  const Positions start = random_positions(graph.size());
  EXPECT_EQ(mma_step(*gpu, graph, start, 0.1, 2), mma_step(*cpu, graph, start, 0.1, 2));
}

TEST_F(Cuda, DrawsTheSameBytesEndToEnd) {
  EdgeList list = scale_free(33, 1);
  list.append(path(1));
  list.append(cycle(5));
  for (const Graph& graph : {list.graph(), random_tree(31, 2, true).graph()}) {
    const Options options{.preset = Preset::fast, .bends = graph.has_lengths() ? 1 : 0};
    EXPECT_EQ(lay_out(*gpu, graph, {}, options).drawing.positions, draw(graph, options).positions);
  }
}

TEST_F(Cuda, GraphsThatShareLaunchesDrawTheSameBytes) {
  EdgeList hub = scale_free(40, 4);
  for (Vertex v = 1; v < 30; ++v) hub.edges.push_back({0, v});
  const std::vector<Graph> graphs{hub.graph(), scale_free(9, 1).graph(), irregular_mesh(16, 2).graph(),
                                  random_tree(17, 3, true).graph(), path(1).graph()};
  const Options options{.preset = Preset::fast, .iterations = 2};
  const std::vector<Positions> drawn = on_shared_gpu(graphs, [&](auto& backend, const Graph& graph) {
    return lay_out(backend, graph, {}, options).drawing.positions;
  });
  for (std::size_t i = 0; i < graphs.size(); ++i) EXPECT_EQ(drawn[i], draw(graphs[i], options).positions) << i;
}

TEST_F(Cuda, ASharedLaunchCoversEachShareAndNoMore) {
  const std::vector<Index> sizes{1, 127, 128, 129, 4096, 20'001};
  std::deque<kernels::Buffer<std::uint8_t>> rests;
  std::deque<kernels::Buffer<kernels::Surroundings>> surroundings;
  std::vector<kernels::Launch> launches;
  launches.reserve(sizes.size());
  for (const Index size : sizes) {
    launches.push_back({size, kernels::WakeAll{rests.emplace_back(*gpu, std::vector<std::uint8_t>(size + 1, 7)).data(),
                                               nullptr, surroundings.emplace_back(*gpu, size).data()}});
  }
  gpu->launch_together(launches);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    std::vector<std::uint8_t> expected(sizes[i], 0);
    expected.push_back(7);
    EXPECT_EQ(rests[i].to_vector(), expected) << sizes[i];
  }
}

}  // namespace
}  // namespace isogon::test
