// Linked against the shared library, with only the public header. What is here must keep compiling in later releases.
#include <gtest/gtest.h>
#include <isogon/isogon.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <future>

namespace {

isogon::Graph petersen() { return isogon::Graph::read(ISOGON_EXAMPLES "/petersen.edges"); }

std::vector<double> coordinates(const isogon::Drawing& drawing) {
  std::vector<double> all;
  for (const isogon::Point& point : drawing.positions) all.insert(all.end(), {point.x, point.y});
  return all;
}

TEST(Api, LaysOutAGraphBuiltFromEdges) {
  const std::vector<isogon::Edge> edges{{0, 1, 3.0}, {1, 2, 4.0}, {2, 0, 5.0}};
  const isogon::Graph graph(4, edges);
  const isogon::Drawing drawing = isogon::layout(graph);
  ASSERT_EQ(drawing.positions.size(), 4U);
  EXPECT_TRUE(drawing.complete);
  EXPECT_NEAR(
      std::hypot(drawing.positions[0].x - drawing.positions[2].x, drawing.positions[0].y - drawing.positions[2].y), 5,
      0.05);
  EXPECT_NEAR(isogon::measure(graph, drawing).min_angle, 36.87, 1.5);
  EXPECT_EQ(graph.edges()[1].length, 4.0);
  EXPECT_EQ(graph.id(3), "3");
}

TEST(Api, GivesCommunitiesFromTheLargestDown) {
  std::vector<isogon::Edge> edges{{0, 8}, {8, 18}, {18, 0}};
  const auto clique_of = [](std::size_t v) -> std::size_t { return v < 8 ? 2 : (v < 18 ? 1 : 0); };
  for (std::size_t u = 0; u < 30; ++u)
    for (std::size_t v = 0; v < u; ++v)
      if (clique_of(u) == clique_of(v)) edges.push_back({u, v});
  const auto found = isogon::communities(isogon::Graph(31, edges));
  for (std::size_t v = 0; v < 30; ++v) EXPECT_EQ(found[v], clique_of(v));
  EXPECT_EQ(found.at(30), std::nullopt);
}

TEST(Api, ReadsOnlyANeighbourhood) {
  const std::string path = ISOGON_EXAMPLES "/petersen.edges";
  EXPECT_EQ(isogon::Graph::read(path, {.around = petersen().id(0)}).vertex_count(), 4U);
  EXPECT_THROW(isogon::Graph::read(path, {.keep = "most"}), isogon::Error);
}

TEST(Api, WritesBendsAndPinsToAFileThatItCanRead) {
  const isogon::Graph graph = petersen();
  const std::vector<isogon::Placement> pins{{4, {1.5, -2}, true}};
  const isogon::Drawing drawing = isogon::layout(graph, {.bends = 2}, {}, pins);
  EXPECT_EQ(drawing.positions[4].x, 1.5);
  EXPECT_EQ(drawing.bends.at(14).size(), 2U);
  const std::string path =
      std::filesystem::temp_directory_path() / ("isogon-api-" + std::to_string(getpid()) + ".graphml");
  isogon::write(graph, drawing, path);
  EXPECT_EQ(isogon::Graph::read(path).edges().size(), 15U);
  std::filesystem::remove(path);
}

TEST(Api, KeepsGroupsAndAFlow) {
  using isogon::Drawing, isogon::Edge, isogon::Error, isogon::Flow, isogon::Graph;
  const Graph graph = Graph(4, std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}, {0, 3}})
                          .with_attribute("team", std::vector<std::string>{"a", "b", "a", "b"});
  const Drawing drawing = layout(graph, {.groups = "team", .flow = Flow::left});
  for (const Edge& edge : graph.edges()) EXPECT_GT(drawing.positions[edge.source].x, drawing.positions[edge.target].x);
  EXPECT_EQ(measure(graph, drawing).overlapping_groups, 0);
  EXPECT_EQ(measure(graph, {.positions = drawing.positions, .flow = Flow::right}).arcs_against_flow, 4);
  EXPECT_THROW(layout(graph, {.groups = "club"}), Error);
}

TEST(Api, ProgressCanCancel) {
  std::string first_stage;
  const isogon::Drawing drawing = isogon::layout(petersen(), {}, [&](const std::string& stage, double /*fraction*/) {
    first_stage = stage;
    return false;
  });
  EXPECT_FALSE(drawing.complete);
  EXPECT_EQ(drawing.positions.size(), 10U);
  EXPECT_EQ(first_stage, "global layout");
}

TEST(Api, WarnsOfLengthsThatItCouldNotMeet) {
  const isogon::Graph graph(3, std::vector<isogon::Edge>{{0, 1, 1.0}, {1, 2, 1.0}, {2, 0, 5.0}});
  const std::vector<std::string> warnings = isogon::layout(graph).warnings;
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(warnings[0].starts_with("the lengths of 1 of 3 edges could not be met")) << warnings[0];
  EXPECT_TRUE(isogon::layout(petersen()).warnings.empty());
}

TEST(Api, SolvesAnMmaProblemOfAnyScale) {
  const std::vector<isogon::Point> far{{1e100, 0}, {-1e100, 1e99}, {0, -1e100}};
  for (const double radius : {1e-300, 1e-100, 1.0, 1e100}) {
    const isogon::Point best = isogon::solve_mma({0, 0}, far, radius);
    EXPECT_LE(std::hypot(best.x, best.y), radius * (1 + 1e-9));
  }
}

TEST(Api, SolvesOneMmaProblem) {
  const std::vector<isogon::Point> triangle{{2, 0}, {-1, std::numbers::sqrt3}, {-1, -std::numbers::sqrt3}};
  const isogon::Point best = isogon::solve_mma({0.3, 0.2}, triangle, 0.5);
  EXPECT_NEAR(std::hypot(best.x, best.y), 0, 1e-12);
}

TEST(Api, ThrowsOnBadInputAndPrintsNothing) {
  testing::internal::CaptureStderr();
  EXPECT_THROW(isogon::Graph(2, std::vector<isogon::Edge>{{0, 2}}), isogon::Error);
  EXPECT_THROW(isogon::Graph(2, std::vector<isogon::Edge>{{0, 1, -1.0}}), isogon::Error);
  EXPECT_THROW(isogon::Graph::read("no such file"), isogon::Error);
  EXPECT_THROW(isogon::Graph::read(ISOGON_EXAMPLES "/petersen.edges", {.format = "dot"}), isogon::Error);
  EXPECT_THROW(isogon::measure(petersen(), {}), isogon::Error);
  EXPECT_THROW(isogon::layout(petersen(), {.grid = 0}), isogon::Error);
  EXPECT_THROW(isogon::solve_mma({NAN, 0}, {}, 1), isogon::Error);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST(Api, GivesTheSameFromSeveralThreadsAtOnce) {
  const isogon::Graph graph = petersen();
  std::vector<std::future<isogon::Drawing>> running(4);
  for (auto& each : running) each = std::async(std::launch::async, [&] { return isogon::layout(graph); });
  for (auto& each : running) EXPECT_EQ(coordinates(each.get()), coordinates(isogon::layout(graph)));
}

}  // namespace
