#include <gtest/gtest.h>

#include <random>

#include "host/angle/mma_solver.h"
#include "host/graph/parallel.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

Vec2d polar(double radius, double radians) { return {radius * std::cos(radians), radius * std::sin(radians)}; }

/// The cosine of the smallest angle, which is cheaper than the angle and as good for comparing.
double largest_cosine(const Vec2d& at, const Positions& neighbours) {
  std::array<Vec2d, 3> units{};
  double largest = -1;
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    units[i] = (neighbours[i] - at) * (1 / norm(neighbours[i] - at));
    for (std::size_t j = 0; j < i; ++j) largest = std::max(largest, dot(units[i], units[j]));
  }
  return largest;
}

/// Searches the unit disc, knowing nothing of the geometry: the rim from each of its dips, and the inside on a grid
/// that closes in on its best point.
double brute_force_optimum(const Positions& neighbours) {
  constexpr int kRimPoints = 180;
  static const Positions rim = [] {
    Positions points;
    for (int i = -1; i <= kRimPoints; ++i) points.push_back(polar(1, 2 * std::numbers::pi * i / kRimPoints));
    return points;
  }();
  Vec2d best{0, 0};
  double lowest = 2;
  const auto consider = [&](const Vec2d& at) {
    const double cosine = largest_cosine(at, neighbours);
    if (cosine < lowest) best = at;
    lowest = std::min(lowest, cosine);
    return cosine;
  };
  for (int level = 0; level < 16; ++level) {
    const Vec2d centre = best;
    for (const double x : {-2, -1, 0, 1, 2})
      for (const double y : {-2, -1, 0, 1, 2}) consider(limited(centre + Vec2d{x, y} * std::ldexp(0.5, -level), 1.0));
  }
  std::vector<double> cosines(rim.size());
  std::ranges::transform(rim, cosines.begin(), consider);
  for (int i = 1; i <= kRimPoints; ++i) {
    if (cosines[i] >= cosines[i - 1] || cosines[i] > cosines[i + 1]) continue;
    Vec2d at = rim[i];
    for (int level = 0; level < 22; ++level) {
      const Vec2d step = perpendicular(at) * std::ldexp(0.02, -level);
      for (const Vec2d& trial : {limited(at + step, 1.0), limited(at - step, 1.0)})
        if (consider(trial) < largest_cosine(at, neighbours)) at = trial;
    }
  }
  return smallest_angle(best, neighbours);
}

/// Neighbours outside the unit disc, in one of several awkward arrangements.
Positions awkward_neighbours(std::uint64_t number, std::size_t degree) {
  std::mt19937_64 random(number);
  const auto uniform = [&](double low, double high) { return low + (high - low) * kernels::unit_interval(random()); };
  const auto any = [&] {
    const double radius = 1.02 + std::exp(uniform(-5, 4));
    return polar(radius, uniform(0, 7));
  };
  Positions points{any(), any(), any()};
  const Vec2d axis = number % 16 < 8 ? Vec2d{0, 1} : polar(1, uniform(0, 7));
  const auto on_line = [&](double height) {
    for (Vec2d& point : points) point = times({std::copysign(norm(point), point.x), height}, axis);
  };
  switch (number % 8) {
    case 0: on_line(0); break;
    case 1: on_line(uniform(-2, 2)); break;
    case 2: on_line(1); break;  // Tangent to the disc.
    case 3:                     // Symmetric, which makes double roots.
      points = {times(points[0], axis), times(conjugate(points[0]), axis),
                axis * std::copysign(norm(points[2]), points[2].x)};
      break;
    case 4: points[1] = points[0] + polar(std::pow(10.0, uniform(-12, -2)), uniform(0, 7)); break;
    case 5:
      for (Vec2d& point : points) point = polar(norm(point), uniform(0, 0.6));
      break;
    default: break;
  }
  points.resize(degree);
  return points;
}

Vec2d solve_at(const Vec2d& centre, const Positions& neighbours, double radius, int grid = 3) {
  Positions positions{centre};
  positions.insert(positions.end(), neighbours.begin(), neighbours.end());
  return mma_step(*kernels::make_cpu_backend(), star(static_cast<Vertex>(neighbours.size())).graph(), positions, radius,
                  grid)[0];
}

class ExactMma : public testing::TestWithParam<Vertex> {};

TEST_P(ExactMma, IsWithinAHundredthOfADegreeOfBruteForceOn100000Cases) {
  constexpr Vertex kCases = 100'000;
  constexpr double kRadius = 0.25;
  const Vertex degree = GetParam();
  EdgeList stars;
  Positions positions;
  for (Vertex i = 0; i < kCases; ++i) {
    stars.append(star(degree));
    const Vec2d centre = i % 3 == 0 ? Vec2d{3e6, -8e6} : Vec2d{0, 0};
    positions.push_back(centre);
    for (const Vec2d& point : awkward_neighbours(i, degree)) positions.push_back(centre + point * kRadius);
  }
  const Positions moved = mma_step(*kernels::make_cpu_backend(), stars.graph(), positions, kRadius, 3);
  std::vector<std::array<double, 3>> faults(kCases);
  parallel_for(kCases, [&](Vertex i) {
    const Vertex centre = i * (degree + 1);
    Positions around;
    for (Vertex k = 1; k <= degree; ++k) around.push_back((positions[centre + k] - positions[centre]) * (1 / kRadius));
    const Vec2d move = (moved[centre] - positions[centre]) * (1 / kRadius);
    const double reached = smallest_angle(move, around);
    faults[i] = {brute_force_optimum(around) - reached, norm(move) - 1, smallest_angle({0, 0}, around) - reached};
  });
  for (Vertex i = 0; i < kCases; ++i) {
    ASSERT_LE(faults[i][0], 0.01) << "case " << i << " is short of the optimum";
    ASSERT_LE(faults[i][1], 1e-7) << "case " << i << " leaves the disc";
    ASSERT_LE(faults[i][2], 1e-5) << "case " << i << " is worse than its start";
  }
}

INSTANTIATE_TEST_SUITE_P(Degrees, ExactMma, testing::Values(2, 3));

TEST(Mma, LeavesAndIsolatedVerticesStay) {
  const Positions start{{0, 0}, {5, 1}, {2, 2}};
  EXPECT_EQ(mma_step(*kernels::make_cpu_backend(), build_graph(3, std::vector<Edge>{{0, 1}}), start, 1, 3), start);
}

TEST(Mma, DegreeTwoKeepsTheRatioOfItsLengthsWhereItCan) {
  const Vec2d a{-3, 0.5};
  const Vec2d b{6, 0.5};
  const Vec2d moved = solve_at({0, 0}, {a, b}, 1);
  EXPECT_NEAR(moved.y, 0.5, 1e-12);
  EXPECT_NEAR(norm(a - moved) / norm(b - moved), norm(a) / norm(b), 1e-12);
}

TEST(Mma, DegreeTwoOtherwiseTakesTheNearerEndOfTheChord) {
  const Vec2d moved = solve_at({0, 0}, {{-0.8, 0.995}, {50, 0.995}}, 1);
  EXPECT_NEAR(moved.x, std::sqrt(1 - 0.995 * 0.995), 1e-12);
  EXPECT_NEAR(moved.y, 0.995, 1e-12);
}

TEST(Mma, DegreeThreeTriesTheSecondTangentPoint) {
  const Positions neighbours{{-1.1, -1.9}, {-2.2, -3.9}, {-0.5, -1.6}};
  EXPECT_NEAR(smallest_angle(solve_at({0, 0}, neighbours, 1), neighbours), 14.266, 1e-3);
}

TEST(Mma, AVertexStopsShortOfANeighbourInsideItsRadius) {
  EXPECT_LT(norm(solve_at({0, 0}, {{0.1, 0}, {0.2, 0.3}}, 5)), 0.1);
  EXPECT_EQ(solve_at({1, 1}, {{1, 1}, {2, 3}, {4, 0}}, 5), (Vec2d{1, 1}));
}

TEST(Mma, HigherDegreesTakeTheBestGridPoint) {
  for (const int grid : {1, 3, 7}) {
    for (const Vertex degree : {4, 5, 9, 24, 25, 60}) {
      Positions neighbours;
      for (Vertex i = 0; i < degree; ++i)
        neighbours.push_back(polar(2 + random_point(degree + i).x / 2, 4 * random_point(grid + i).y));
      double best = 0;
      for (int x = -grid; x <= grid; ++x)
        for (int y = -grid; y <= grid; ++y)
          if (x * x + y * y <= grid * grid)
            best = std::max(best, smallest_angle({1.0 * x / grid, 1.0 * y / grid}, neighbours));
      const Vec2d moved = solve_at({0, 0}, neighbours, 1, grid);
      EXPECT_NEAR(smallest_angle(moved, neighbours), best, 0.003) << "degree " << degree;
      EXPECT_NEAR(moved.x * grid, std::round(moved.x * grid), 1e-12);
    }
  }
}

TEST(Quartic, FindsTheRootsThatItWasBuiltFrom) {
  for (std::uint64_t trial = 0; trial < 3000; ++trial) {
    const auto [a, b] = random_point(2 * trial) * 4.0;
    const double c = trial % 3 == 0 ? a : random_point(2 * trial + 1).x;
    const double d = trial % 5 == 0 ? -b : random_point(2 * trial + 1).y;
    const kernels::Quartic quartic{-(a + b + c + d), a * b + c * d + (a + b) * (c + d),
                                   -(a * b * (c + d) + c * d * (a + b)), a * b * c * d};
    for (const double root : {a, b, c, d}) {
      double nearest = 1;
      for_each_real_root(quartic, [&](double found) { nearest = std::min(nearest, std::abs(found - root)); });
      ASSERT_LT(nearest, 1e-4) << "trial " << trial;
    }
  }
}

TEST(Quartic, ReportsNoRootWhereThereIsNone) {
  int roots = 0;
  for_each_real_root(kernels::Quartic{0, 5, 0, 4}, [&](double /*root*/) { ++roots; });
  EXPECT_EQ(roots, 0);
}

}  // namespace
}  // namespace isogon::test
