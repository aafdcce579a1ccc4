#include "host/lengths/moving_side.h"

#include <algorithm>

namespace isogon::host {

MovingSide::MovingSide(const Graph& graph, const Cuts& cuts, Positions& positions)
    : graph_(graph),
      cuts_(cuts),
      positions_(positions),
      tree_(graph, positions),
      places_(graph.targets.size()),
      moving_(graph.size()) {
  for (Index place = 0; place < graph.edge_count(); ++place) {
    const auto [u, v] = tree_.edges()[place];
    places_[graph.arc(u, v)] = places_[graph.arc(v, u)] = static_cast<std::uint32_t>(place);
  }
}

bool MovingSide::select(const Cut& cut) {
  if (std::max(graph_.degree(cut.link.u), graph_.degree(cut.link.v)) > kernels::kMaxPairwiseDegree) return false;
  if (cut_ != nullptr)
    for (const Vertex v : cuts_.side(*cut_)) moving_[v] = 0;
  cut_ = &cut;
  for (const Vertex v : cuts_.side(cut)) moving_[v] = 1;
  return true;
}

RigidMotion MovingSide::motion(const Vec2d& turn) const {
  const auto [stays, moves] = cut_->link;
  if (cut_->motion != Cut::Motion::slide)
    return {positions_[cut_->motion == Cut::Motion::swing ? stays : moves], turn, {0, 0}};
  const Vec2d link = positions_[moves] - positions_[stays];
  return {{0, 0}, {1, 0}, times(link, turn) - link};
}

void MovingSide::apply(const RigidMotion& by) {
  for (const Vertex v : cuts_.side(*cut_)) positions_[v] = by(positions_[v]);
  for (const Vertex v : cuts_.side(*cut_))
    for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc)
      if (moving_[graph_.targets[arc]] == 0 || graph_.targets[arc] > v) tree_.refit(places_[arc]);
}

}  // namespace isogon::host
