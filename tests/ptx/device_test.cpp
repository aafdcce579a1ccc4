// What only the interpreter can observe. tests/kernels/cuda_test.cpp runs on it too.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include "host/global/relax.h"
#include "host/job/job.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/plane_layout.h"
#include "host/selftest/comparison.h"
#include "isogon/error.h"
#include "kernels/cuda/bundling_backend.h"
#include "kernels/cuda/cuda_backend.h"
#include "tests/ptx/device.h"
#include "tests/support/graphs.h"
#include "tests/support/sharing.h"

namespace isogon::test {
namespace {

using ptx::device;
using testing::HasSubstr;

class Device : public testing::Test {
 protected:
  void SetUp() override { device() = {}; }
  void TearDown() override { EXPECT_EQ(std::exchange(device(), {}).memory.used(), 0U); }
};

TEST_F(Device, AHostReadOfDeviceMemoryIsFatal) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto backend = kernels::make_cuda_backend(0, 0);
  const kernels::Buffer<int> buffer(*backend, 4);
  EXPECT_DEATH(std::exit(*static_cast<volatile int*>(buffer.data())), "");
}

/// Replaces text in the PTX of the kernels whose names hold `kernel`.
void plant(const std::string& kernel, const std::string& right, const std::string& wrong) {
  device().edit_ptx = [=](std::string& text) {
    for (std::size_t entry = text.find(".entry"); entry != std::string::npos; entry = text.find(".entry", entry + 1)) {
      if (text.find(kernel, entry) > text.find('(', entry)) continue;
      for (std::size_t at = text.find(right, entry); at < text.find(".entry", entry + 1); at = text.find(right, at + 1))
        text.replace(at, right.size(), wrong);
    }
  };
}

std::string first_difference() {
  for (const Workload& workload : comparison_workloads()) {
    const Comparison comparison =
        compare_backends(workload, *kernels::make_cpu_backend(), *kernels::make_cuda_backend(0, 0));
    if (!comparison.difference.empty()) return comparison.difference;
  }
  return "";
}

// This is the kind of fault that nvcc 13.0.88 makes for sm_100 and later.
TEST_F(Device, TheComparisonNamesAKernelThatDropsAnAbs) {
  plant("MmaExact", "abs.f64", "mov.f64");
  EXPECT_THAT(first_difference(), HasSubstr("mma_exact"));
}

TEST_F(Device, TheComparisonNamesAKernelThatLacksItsBarriers) {
  plant("MmaHub", "bar.sync", "nanosleep.u32");
  EXPECT_THAT(first_difference(), HasSubstr("mma_hub"));
}

TEST_F(Device, AnUnknownInstructionStopsTheKernelsFromLoading) {
  plant("MmaExact", "sqrt.rn.f64", "sqrt.rz.f64");
  EXPECT_THAT([] { kernels::make_cuda_backend(0, 0); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("cannot be interpreted")));
}

TEST_F(Device, MoreIterationsCopyOnlyTheCountsOfConvergenceAndNoAllocationWaitsForTheDevice) {
  const Graph graph = scale_free(20, 1).graph();
  for (const Preset preset : {Preset::fast, Preset::paper}) {
    const auto counts = [&](int iterations) {
      device() = {};
      lay_out(*kernels::make_cuda_backend(0, 0), graph, {}, {.preset = preset, .iterations = iterations});
      EXPECT_EQ(device().blocking_allocations, 0);
      return device().copies;
    };
    constexpr int kSweepsACount = 12;
    EXPECT_LE(counts(14 + 4 * kSweepsACount), counts(14) + 4);
  }
}

TEST_F(Device, TheEstimateCoversThePeakOfMemory) {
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

  const Graph sparse = cycle(500).graph();
  const auto backend = kernels::make_cuda_backend(0, 0);
  host::Run run(*backend);
  Positions positions = random_positions(sparse.size());
  relax(run, sparse, finest_level(std::array{Vertex{0}, sparse.size()}), {1, 2, 1}, {}, positions);
  expect_covered(sparse);

  const Graph planar = random_tree(300, 1).graph();
  plane_layout(
      run, planar, [&] { return tree_embedding(planar); }, 0, planar.size());
  expect_covered(planar);
}

TEST_F(Device, AutoTakesTheGpuOnlyForALargeGraphThatFits) {
  const Graph large = road_like(160'000, 1).graph();
  EXPECT_EQ(choose_backend(path(100).graph(), {}).name, "cpu");
  EXPECT_EQ(choose_backend(large, {}).name, "cuda");
  device().capacity = 1'000'000;
  const ChosenBackend chosen = choose_backend(large, {});
  EXPECT_EQ(chosen.name, "cpu");
  EXPECT_THAT(chosen.notice, HasSubstr("MB of device memory"));
}

TEST_F(Device, CudaNeverFallsBack) {
  const auto with = [](int number) {
    return [number] { choose_backend(path(9).graph(), {.backend = Backend::cuda, .device = number}); };
  };
  EXPECT_THAT(with(1), testing::ThrowsMessage<Error>(HasSubstr("no device 1")));
  device().capacity = 1'000'000;
  EXPECT_THAT(with(0), testing::ThrowsMessage<Error>(HasSubstr("needs 65 MB")));
}

TEST_F(Device, RunningOutOfMemoryMidwayIsAnErrorAndLeaksNothing) {
  device().capacity = 3000;
  EXPECT_THAT([] { lay_out(*kernels::make_cuda_backend(0, 0), scale_free(50, 1).graph(), {}, {}); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("out of memory")));
}

Positions draw_briefly(kernels::Backend& backend, const Graph& graph) {
  return lay_out(backend, graph, {}, {.preset = Preset::fast, .iterations = 2}).drawing.positions;
}

TEST_F(Device, OneWithoutMemoryPoolsDrawsTheSameBytes) {
  device().has_pools = false;
  const Graph graph = scale_free(12, 1).graph();
  EXPECT_EQ(draw_briefly(*kernels::make_cuda_backend(0, 0), graph), draw_briefly(*kernels::make_cpu_backend(), graph));
  EXPECT_GT(device().blocking_allocations, 0);
}

TEST_F(Device, ABackEndHasAPoolOfItsOwnUnlessAddressesAreLimited) {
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

TEST_F(Device, AFailedAllocationDoesNotFailTheNextGraph) {
  const auto backend = kernels::make_cuda_backend(0, 0);
  EXPECT_THROW(backend->allocate(device().capacity + 1), kernels::OutOfDeviceMemory);
  const Graph graph = scale_free(12, 1).graph();
  EXPECT_EQ(draw_briefly(*backend, graph), draw_briefly(*kernels::make_cpu_backend(), graph));
}

TEST_F(Device, AStickyErrorIsToldFromOthersAndSoIsEveryLaterUse) {
  device().faulty_launch = 5;
  EXPECT_THROW(draw_briefly(*kernels::make_cuda_backend(0, 0), scale_free(12, 1).graph()), kernels::DeviceLost);
  EXPECT_THROW(choose_backend(path(9).graph(), {.backend = Backend::cuda}), kernels::DeviceLost);
  device() = {};  // A lost device frees nothing.
}

TEST_F(Device, AutoGoesOnWithTheCpuWhenMemoryRunsOutMidway) {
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

TEST_F(Device, AutoWarnsOfADriverThatIsTooOld) {
  device().driver = 12020;
  const ChosenBackend chosen = choose_backend(road_like(160'000, 1).graph(), {});
  EXPECT_EQ(chosen.name, "cpu");
  EXPECT_THAT(chosen.notice, testing::AllOf(HasSubstr("CUDA 12.2"), HasSubstr("CUDA 13.0")));
}

TEST_F(Device, SmallGraphsShareMostLaunches) {
  std::vector<Graph> graphs;
  for (Vertex size = 8; size < 20; ++size) graphs.push_back(scale_free(size, size).graph());
  for (const Graph& graph : graphs) draw_briefly(*kernels::make_cuda_backend(0, 0), graph);
  const int apart = std::exchange(device().launches, 0);
  on_shared_gpu(graphs, draw_briefly);
  EXPECT_LT(2 * device().launches, apart);
}

TEST_F(Device, ABundlingBackEndMakesFewCallsAndDrawsTheSameBytes) {
  const Graph graph = scale_free(20, 1).graph();
  const auto calls_besides_launches = [&](kernels::Backend& backend) {
    device().calls = device().launches = 0;
    EXPECT_EQ(draw_briefly(backend, graph), draw_briefly(*kernels::make_cpu_backend(), graph));
    return device().calls - device().launches;
  };
  const auto plain = kernels::make_cuda_backend(0, 0);
  kernels::BundlingBackend bundling(*plain);
  EXPECT_LT(4 * calls_besides_launches(bundling), calls_besides_launches(*plain));
}

TEST_F(Device, AGraphThatRunsOutOfMemoryDoesNotStopThoseThatShareTheDevice) {
  device().capacity = 1'000'000;
  const std::vector<Graph> graphs{scale_free(9, 1).graph(), scale_free(10, 2).graph()};
  const std::vector<Positions> drawn = on_shared_gpu(graphs, [&](kernels::Backend& backend, const Graph& graph) {
    if (&graph == graphs.data()) return draw_briefly(backend, graph);
    const kernels::Buffer<char> held(backend, 1000);
    EXPECT_THAT([&] { backend.allocate(2'000'000); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr("out of memory")));
    return Positions();
  });
  EXPECT_EQ(drawn[0], draw_briefly(*kernels::make_cpu_backend(), graphs[0]));
}

}  // namespace
}  // namespace isogon::test
