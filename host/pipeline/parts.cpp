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

  struct Group {
    Part part;
    std::vector<Vertex> components = {};
    Vertex vertices = 0;
  };
  std::vector<Group> groups;
  std::map<Traits, Plan> plans;
  for (Vertex c = 0; c < whole.component_count(); ++c) {
    const auto [known, is_new] = plans.try_emplace(traits[c]);
    if (is_new) known->second = plan_for(traits[c], options);
    const Plan& plan = known->second;
    const auto open = std::find_if(groups.rbegin(), groups.rend(), [&](const Group& group) {
      if (whole.anchored[c]) return group.part.traits.placed != Placed::none;
      return group.vertices < kMostSharedVertices && group.part.traits.has_weights == traits[c].has_weights &&
             group.part.plan == plan;
    });
    Group& group = open != groups.rend() ? *open : groups.emplace_back(Group{{{}, {}, traits[c], plan}});
    group.components.push_back(c);
    group.vertices += whole.size_of(c);
    group.part.of_components.push_back(traits[c]);
  }

  std::vector<Part> parts;
  parts.reserve(groups.size());
  for (Group& group : groups) {
    Part& part = parts.emplace_back(std::move(group.part));
    part.problem = groups.size() == 1 ? std::exchange(whole, {}) : whole.select(group.components);
    if (part.traits.placed == Placed::none) {
      part.problem.known = {};
    } else {
      part.traits = traits_of_anchored(part.of_components);
      part.plan = plan_for(part.traits, options);
    }
    normalise_weights(part);
  }
  return parts;
}

}  // namespace isogon::host
