#include "host/pipeline/parts.h"

#include <map>
#include <numeric>
#include <utility>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

/// More small components than have this many vertices gain nothing by sharing, and would be long between checkpoints.
constexpr Vertex kMostSharedVertices = 100'000;

/// Those of the largest, widened to take in the others.
Traits traits_of_anchored(const std::vector<Traits>& all) {
  Traits together = all[0];
  for (const Traits& each : all) {
    together.form = std::max(together.form, each.form);
    together.placed = std::min(together.placed, each.placed);
    together.planarity = std::max(together.planarity, each.planarity);
    together.has_weights = together.has_weights || each.has_weights;
    together.grouped = std::max(together.grouped, each.grouped);
    together.has_flow = together.has_flow || each.has_flow;
  }
  return together;
}

/// So that weights elsewhere in the file do not set their scale.
void normalise_weights(Part& part) {
  std::vector<float>& weights = part.problem.graph.weights;
  if (!part.traits.has_weights) weights = {};
  scale_to_mean_of_one(weights);
}

}  // namespace

std::vector<Part> split_into_parts(Problem whole, const Options& options) {
  std::vector<Traits> traits(whole.component_count());
  parallel_for(
      whole.component_count(), [&](Vertex c) { traits[c] = traits_of(whole, c, options); }, 64);

  struct Gathering {
    Part part;
    std::vector<Vertex> components = {};
    Vertex vertices = 0;
  };
  std::vector<Gathering> gatherings;
  std::map<Traits, Plan> plans;
  for (Vertex c = 0; c < whole.component_count(); ++c) {
    const auto [known, is_new] = plans.try_emplace(traits[c]);
    if (is_new) known->second = plan_for(traits[c], options);
    const Plan& plan = known->second;
    const auto open = std::find_if(gatherings.rbegin(), gatherings.rend(), [&](const Gathering& gathering) {
      if (whole.anchored[c]) return gathering.part.traits.placed != Placed::none;
      return gathering.vertices < kMostSharedVertices && gathering.part.traits.has_weights == traits[c].has_weights &&
             gathering.part.traits.grouped == traits[c].grouped && gathering.part.plan == plan;
    });
    Gathering& gathering =
        open != gatherings.rend() ? *open : gatherings.emplace_back(Gathering{{{}, {}, traits[c], plan}});
    gathering.components.push_back(c);
    gathering.vertices += whole.size_of(c);
    gathering.part.of_components.push_back(traits[c]);
  }

  std::vector<Part> parts;
  parts.reserve(gatherings.size());
  for (Gathering& gathering : gatherings) {
    Part& part = parts.emplace_back(std::move(gathering.part));
    part.problem = gatherings.size() == 1 ? std::exchange(whole, {}) : whole.select(gathering.components);
    if (part.traits.placed == Placed::none) {
      part.problem.known = {};
    } else {
      part.traits = traits_of_anchored(part.of_components);
      part.plan = plan_for(part.traits, options);
    }
    normalise_weights(part);
    if (part.traits.grouped == Grouped::none) part.problem.graph.groups = {};
    if (!part.traits.has_flow) part.problem.graph.descents = {};
  }
  return parts;
}

}  // namespace isogon::host
