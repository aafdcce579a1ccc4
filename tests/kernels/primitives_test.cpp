#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include "host/global/level.h"
#include "host/global/repulsion.h"
#include "host/selftest/comparison.h"
#include "kernels/core/heading.h"
#include "kernels/cpu/throttle.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

TEST(Heading, IsWithinAThousandthOfADegreeOfAtan2) {
  for (const Vec2d& direction : random_positions(20'000)) {
    const double turns = kernels::in_turns(heading_of(narrow(direction))) -
                         std::atan2(direction.y, direction.x) / (2 * std::numbers::pi);
    ASSERT_LT(360 * std::abs(turns - std::round(turns)), 0.001);
  }
}

TEST(ScalarMath, TheLogarithmAndTheRoughPowerFollowTheLibrary) {
  for (int step = -200; step < 200; ++step) {
    const float x = std::pow(1.07F, static_cast<float>(step));
    EXPECT_NEAR(kernels::logarithm(x), std::log(x), 4e-6);
    EXPECT_NEAR(kernels::rough_power(x, -1.5F) / std::pow(x, -1.5F), 1.08, 0.09);
  }
}

TEST(HilbertCurve, VisitsEveryCellOnceInUnitSteps) {
  const kernels::HilbertCurve curve{{0, 0}, 15, 4};
  std::map<std::uint64_t, Vec2d> cells;
  for (int x = 0; x < 16; ++x)
    for (int y = 0; y < 16; ++y) cells[curve.key({x + 0.01, y + 0.01})] = {1.0 * x, 1.0 * y};
  ASSERT_EQ(cells.size(), 256U);
  for (const auto& [key, cell] : cells) EXPECT_EQ(curve.short_key(narrow(cell + Vec2d{0.01, 0.01})), key);
  for (std::uint64_t key = 1; key < 256; ++key) EXPECT_EQ(norm2(cells[key] - cells[key - 1]), 1);
}

TEST(CpuBackend, SortsAsAStableSortDoes) {
  for (const std::size_t size : {0, 1, 2, 33, 4097, 40'001}) {
    for (const int bits : {1, 13, 40}) {
      std::vector<std::uint64_t> keys(size);
      for (std::size_t i = 0; i < size; ++i) keys[i] = kernels::mix(size, i % 5000) >> (64 - bits);
      std::vector<std::uint32_t> values(size);
      std::iota(values.begin(), values.end(), 0);
      std::vector<std::uint32_t> expected = values;
      std::ranges::stable_sort(expected, {}, [&](std::uint32_t i) { return keys[i]; });
      kernels::make_cpu_backend()->sort_by_key(keys.data(), values.data(), std::ssize(keys), bits);
      ASSERT_EQ(values, expected);
    }
  }
}

TEST(CpuBackend, SumsAsTheLibraryDoes) {
  for (const Index size : {1, 2, 33, 70'001}) {
    std::vector<Index> values(size);
    for (Index i = 0; i < size; ++i) values[i] = static_cast<Index>(kernels::mix(size, i) >> 30U);
    std::vector<Index> expected(size + 1);
    std::partial_sum(values.begin(), values.end(), expected.begin() + 1);
    values.push_back(kernels::make_cpu_backend()->exclusive_sum(values.data(), size));
    ASSERT_EQ(values, expected);
  }
}

TEST(CpuBackend, EveryVectorLevelAgreesWithScalarCodeInEveryKernel) {
  for (const std::string_view level : kernels::vector_levels()) {
    std::set<std::string> launched;
    for (const Workload& workload : comparison_workloads()) {
      Comparison comparison = compare_backends(workload, *kernels::make_cpu_backend(kernels::vector_levels().front()),
                                               *kernels::make_cpu_backend(level));
      EXPECT_EQ(comparison.difference, "") << level << ", " << workload.name;
      launched.merge(comparison.kernels);
    }
    EXPECT_EQ(launched.size(), kernels::AllKernels::kCount + 3)
        << "the workloads must launch each kernel, sort, count and sum, but launch only "
        << fmt::format("{}", fmt::join(launched, " "));
  }
}

/// The share of ten simulated seconds in which launches get all of 8 threads.
double share_with_all_threads(const std::function<double(int threads, int launch)>& wait_of) {
  kernels::Throttle throttle;
  double with_all = 0;
  double now = 100;
  for (int launch = 0; now < 110; ++launch) {
    const int threads = throttle.threads(8, now);
    EXPECT_GE(threads, 1);
    const double waited = wait_of(threads, launch);
    now += 1e-4 + waited;
    with_all += threads == 8 ? 1e-4 + waited : 0;
    if (threads > 1) throttle.note(threads, waited, now);
  }
  return with_all / (now - 100);
}

TEST(Throttle, GivesUpThreadsOnlyWhileLaunchesKeepStalling) {
  EXPECT_GT(share_with_all_threads([](int /*threads*/, int launch) { return launch % 2000 == 0 ? 0.05 : 5e-5; }),
            0.999);
  EXPECT_LT(share_with_all_threads([](int threads, int /*launch*/) { return threads > 1 ? 0.004 : 0; }), 0.05);
  const double busy_at_first =
      share_with_all_threads([](int threads, int launch) { return threads > 6 && launch < 10'000 ? 0.004 : 0; });
  EXPECT_GT(busy_at_first, 0.6);
  EXPECT_LT(busy_at_first, 0.95);
}

TEST(Repulsion, IsCloseToTheSumOverAllPairsOfOneComponent) {
  for (const Vertex size : {2, 15, 17, 65, 1500}) {
    for (const Vertex components : {1, 3}) {
      const Positions positions = random_positions(size, 20);
      Level level;
      std::vector<kernels::Vec2f> points;
      for (Vertex v = 0; v < size; ++v) {
        level.charges.push_back(static_cast<float>(1 + v % 3));
        level.components.push_back(v * components / size);
        points.push_back(narrow(positions[v]));
      }
      const auto backend = kernels::make_cpu_backend();
      Repulsion repulsion(*backend, {size, components, level.charges.data(), level.components.data()},
                          bounds_of(positions), 2, 4.5F);
      repulsion.sort(points.data());
      std::vector<kernels::Push> pushes(size);
      repulsion.compute(points.data(), pushes.data());
      double mean_error = 0;
      for (Vertex v = 0; v < size; ++v) {
        Vec2d force{0, 0};
        double magnitude = 0;
        for (Vertex u = 0; u < size; ++u) {
          if (u == v || level.components[u] != level.components[v]) continue;
          const Vec2d away = positions[v] - positions[u];
          force += away * (level.charges[u] / std::pow(norm(away), 3));
          magnitude += level.charges[u] / norm2(away);
        }
        // The quadrupole that is left out can be 3 (radius / distance)^2 of a node's force.
        const double error = norm(widen(pushes[v].force) - force) / (magnitude + 1e-30);
        ASSERT_LE(error, 0.67) << size << " vertices, vertex " << v;
        mean_error += error / size;
      }
      EXPECT_LE(mean_error, 0.15) << size << " vertices";
    }
  }
}

}  // namespace
}  // namespace isogon::test
