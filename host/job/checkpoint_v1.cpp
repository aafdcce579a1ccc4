// Version 1 hashed the engine's arrays and stored positions in the pipeline's order and units. It can be read for as
// long as `build_graph` and `Problem` give those as release 0.1 did. The samples in tests/data fail when they do not,
// and the old way must then be kept here.
#include "host/job/checkpoint_v1.h"

#include "host/job/fingerprint.h"

namespace isogon::host {
namespace {

std::string fingerprint_v1(const Subject& subject) {
  const Graph& graph = subject.graph;
  Hasher hasher;
  hasher.add(fmt::format("{} {} {} ", layout_options_json(without_sizes(subject.options)), graph.size(), graph.unit));
  hasher.add_array(graph.offsets).add_array(graph.targets).add_array(graph.lengths);
  hasher.add_array(graph.weights);  // Version 1 knew of none, so it belongs to no layout that has them.
  return hasher.add_array(subject.constraints.start).add_array(subject.constraints.pinned).hex();
}

bool meets_most_lengths(const Graph& graph, const Positions& positions) {
  constexpr double kMetWithin = 0.05;
  constexpr double kMostEdges = 0.9;
  double met = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    met += std::abs(norm(positions[u] - positions[v]) / graph.length(arc) - 1) < kMetWithin ? 1 : 0;
  });
  return met >= kMostEdges * static_cast<double>(graph.edge_count());
}

}  // namespace

DrawingSoFar read_checkpoint_v1(CheckpointFields& fields, const Subject& subject) {
  fields.expect_fingerprint(fingerprint_v1(subject));
  const std::uint64_t steps_done = fields.number();
  fields.number<double>();  // The best score, which is worked out again.
  const std::array counts{fields.number(), fields.number(), fields.number()};
  const Positions positions = fields.points(counts[0]);
  const Positions anchors = fields.points(counts[1]);
  const Positions best = fields.points(counts[2]);
  const Vertex size = subject.graph.size();
  if (steps_done == 0) return {};
  fields.require(positions.size() >= size && (best.empty() || best.size() == size), "it has too few positions");

  // The count of steps means nothing to another algorithm, so the arrays must say how far the run got. Until the angle
  // phase has set its anchors, the positions may be those of a coarse level.
  const Problem problem(subject.graph, subject.constraints, subject.options);
  const bool is_whole = !best.empty() || !anchors.empty() || subject.options.preset == Preset::paper ||
                        (problem.graph.has_lengths() && meets_most_lengths(problem.graph, positions));
  Positions drawing(size);
  problem.export_positions(best.empty() ? positions : best, drawing);
  if (!is_whole || !std::ranges::all_of(drawing, is_finite)) return {};
  return {best.empty() ? Milestone::laid_out : Milestone::refined, 0, std::move(drawing)};
}

}  // namespace isogon::host
