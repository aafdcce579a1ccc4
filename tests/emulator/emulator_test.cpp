// What only the emulator can observe. tests/kernels/cuda_test.cpp runs on it too.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include "host/global/relax.h"
#include "host/job/job.h"
#include "host/selftest/comparison.h"
#include "isogon/error.h"
#include "kernels/cuda/cuda_backend.h"
#include "tests/emulator/runtime.h"
#include "tests/support/graphs.h"
#include "tests/support/sharing.h"

namespace isogon::test {
namespace {

using emulator::device;
using testing::HasSubstr;

class EmulatedDevice : public testing::Test {
 protected:
  void SetUp() override { device() = {}; }
  void TearDown() override { EXPECT_EQ(std::exchange(device(), {}).used, 0U); }
};

TEST_F(EmulatedDevice, AHostReadOfDeviceMemoryIsFatal) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto backend = kernels::make_cuda_backend(0, 0);
  const kernels::Buffer<int> buffer(*backend, 4);
  EXPECT_DEATH(std::exit(*static_cast<volatile int*>(buffer.data())), "");
}

TEST_F(EmulatedDevice, TheComparisonNoticesAndNamesAKernelThatMissesItems) {
  device().skips_last_block = true;
  const Comparison comparison =
      compare_backends(comparison_workloads()[0], *kernels::make_cpu_backend(), *kernels::make_cuda_backend(0, 0));
  EXPECT_THAT(comparison.difference, HasSubstr("mma_"));
}

TEST_F(EmulatedDevice, MoreIterationsCopyNoMoreAndNoAllocationWaitsForTheDevice) {
  const Graph graph = scale_free(20, 1).graph();
  for (const Preset preset : {Preset::fast, Preset::paper}) {
    const auto counts = [&](int iterations) {
      device() = {};
      lay_out(*kernels::make_cuda_backend(0, 0), graph, {}, {.preset = preset, .iterations = iterations});
      EXPECT_EQ(device().blocking_allocations, 0U);
      return device().copies;
    };
    EXPECT_EQ(counts(14), counts(60));
  }
}

TEST_F(EmulatedDevice, TheEstimateCoversThePeakOfMemory) {
  EdgeList with_hub = irregular_mesh(400, 1);
  with_hub.append(star(40));
  const auto expect_covered = [](const Graph& graph) {
    const std::size_t estimate = device_bytes_needed(graph, {}) - device_bytes_needed({}, {});
    EXPECT_LE(device().peak, estimate + 4096);
    EXPECT_GE(std::exchange(device().peak, 0), estimate / 2);
  };
  const Graph mesh = with_hub.graph();
  lay_out(*kernels::make_cuda_backend(0, 0), mesh, {random_positions(mesh.size()), {}},
          {.preset = Preset::fast, .iterations = 1, .no_new_crossings = true});
  expect_covered(mesh);

  const Graph tree = random_tree(100, 1, true).graph();
  lay_out(*kernels::make_cuda_backend(0, 0), tree, {}, {.iterations = 1});
  expect_covered(tree);

  const Graph sparse = path(500).graph();
  const auto backend = kernels::make_cuda_backend(0, 0);
  host::Run run(*backend);
  Positions positions = random_positions(sparse.size());
  relax(run, sparse, finest_level(std::array{Vertex{0}, sparse.size()}), {1, 2, 1}, {}, positions);
  expect_covered(sparse);
}

TEST_F(EmulatedDevice, AutoTakesTheGpuOnlyForALargeGraphThatFits) {
  const Graph large = road_like(160'000, 1).graph();
  EXPECT_EQ(choose_backend(path(100).graph(), {}).name, "cpu");
  EXPECT_EQ(choose_backend(large, {}).name, "cuda");
  device().capacity = 1'000'000;
  const ChosenBackend chosen = choose_backend(large, {});
  EXPECT_EQ(chosen.name, "cpu");
  EXPECT_THAT(chosen.notice, HasSubstr("MB of device memory"));
}

TEST_F(EmulatedDevice, CudaNeverFallsBack) {
  const auto with = [](int number) {
    return [number] { choose_backend(path(9).graph(), {.backend = Backend::cuda, .device = number}); };
  };
  EXPECT_THAT(with(1), testing::ThrowsMessage<Error>(HasSubstr("no device 1")));
  device().capacity = 1'000'000;
  EXPECT_THAT(with(0), testing::ThrowsMessage<Error>(HasSubstr("needs 65 MB")));
}

TEST_F(EmulatedDevice, RunningOutOfMemoryMidwayIsAnErrorAndLeaksNothing) {
  device().capacity = 3000;
  EXPECT_THAT([] { lay_out(*kernels::make_cuda_backend(0, 0), scale_free(50, 1).graph(), {}, {}); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("out of memory")));
}

Positions draw_briefly(kernels::Backend& backend, const Graph& graph) {
  return lay_out(backend, graph, {}, {.preset = Preset::fast, .iterations = 2}).drawing.positions;
}

TEST_F(EmulatedDevice, OneWithoutMemoryPoolsDrawsTheSameBytes) {
  device().has_pools = false;
  const Graph graph = scale_free(12, 1).graph();
  EXPECT_EQ(draw_briefly(*kernels::make_cuda_backend(0, 0), graph), draw_briefly(*kernels::make_cpu_backend(), graph));
  EXPECT_GT(device().blocking_allocations, 0U);
}

TEST_F(EmulatedDevice, ABackEndHasAPoolOfItsOwnUnlessAddressesAreLimited) {
  rlimit given{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &given), 0);
  {
    const auto backend = kernels::make_cuda_backend(0, 0);
    EXPECT_EQ(device().pools, given.rlim_cur == RLIM_INFINITY ? 1 : 0);
  }
  EXPECT_EQ(device().pools, 0);
  const rlimit limited{std::min(given.rlim_cur, rlim_t{1} << 60U), given.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &limited), 0);
  const auto backend = kernels::make_cuda_backend(0, 0);
  EXPECT_EQ(setrlimit(RLIMIT_AS, &given), 0);
  EXPECT_EQ(device().pools, 0);
}

TEST_F(EmulatedDevice, AFailedAllocationDoesNotFailTheNextGraph) {
  const auto backend = kernels::make_cuda_backend(0, 0);
  EXPECT_THROW(backend->allocate(device().capacity + 1), kernels::OutOfDeviceMemory);
  const Graph graph = scale_free(12, 1).graph();
  EXPECT_EQ(draw_briefly(*backend, graph), draw_briefly(*kernels::make_cpu_backend(), graph));
}

TEST_F(EmulatedDevice, AStickyErrorIsToldFromOthersAndSoIsEveryLaterUse) {
  device().faulty_launch = 5;
  EXPECT_THROW(draw_briefly(*kernels::make_cuda_backend(0, 0), scale_free(12, 1).graph()), kernels::DeviceLost);
  EXPECT_THROW(choose_backend(path(9).graph(), {.backend = Backend::cuda}), kernels::DeviceLost);
}

TEST_F(EmulatedDevice, AutoGoesOnWithTheCpuWhenMemoryRunsOutMidway) {
  const Graph graph = scale_free(12, 1).graph();
  const Document document;
  const Constraints constraints;
  std::vector<std::string> told;
  FrontEnd front_end{[&](const Message& message) { told.push_back(message.text); }};
  front_end.choose_backend = [](const Graph& chosen_for, Options options) {
    if (options.backend == Backend::automatic) options.backend = Backend::cuda;
    return choose_backend(chosen_for, options);
  };
  device().taken_later = device().capacity - 300;
  const JobResult result = run_job({"", document, graph, constraints, {}}, front_end);
  EXPECT_EQ(result.backend, "cpu");
  EXPECT_EQ(result.drawing.positions, draw(graph).positions);
  EXPECT_THAT(told, testing::ElementsAre(HasSubstr("out of memory")));
  EXPECT_THROW(run_job({"", document, graph, constraints, {.backend = Backend::cuda}}, front_end),
               kernels::OutOfDeviceMemory);
}

TEST_F(EmulatedDevice, AutoWarnsOfADriverThatIsTooOld) {
  device().driver = 12020;
  const ChosenBackend chosen = choose_backend(road_like(160'000, 1).graph(), {});
  EXPECT_EQ(chosen.name, "cpu");
  EXPECT_THAT(chosen.notice, testing::AllOf(HasSubstr("CUDA 12.2"), HasSubstr("CUDA 13.0")));
}

TEST_F(EmulatedDevice, SmallGraphsShareMostLaunches) {
  std::vector<Graph> graphs;
  for (Vertex size = 8; size < 20; ++size) graphs.push_back(scale_free(size, size).graph());
  for (const Graph& graph : graphs) draw_briefly(*kernels::make_cuda_backend(0, 0), graph);
  const std::size_t apart = std::exchange(device().launches, 0);
  on_shared_gpu(graphs, draw_briefly);
  EXPECT_LT(2 * device().launches, apart);
}

TEST_F(EmulatedDevice, AGraphThatRunsOutOfMemoryDoesNotStopThoseThatShareTheDevice) {
  device().capacity = 100'000;
  const std::vector<Graph> graphs{scale_free(9, 1).graph(), scale_free(10, 2).graph()};
  const std::vector<Positions> drawn = on_shared_gpu(graphs, [&](kernels::Backend& backend, const Graph& graph) {
    if (&graph == graphs.data()) return draw_briefly(backend, graph);
    const kernels::Buffer<char> held(backend, 1000);
    EXPECT_THAT([&] { backend.allocate(200'000); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr("out of memory")));
    return Positions();
  });
  EXPECT_EQ(drawn[0], draw_briefly(*kernels::make_cpu_backend(), graphs[0]));
}

}  // namespace
}  // namespace isogon::test
