#include "host/pipeline/parts.h"

#include <map>
#include <utility>

#include "host/graph/parallel.h"
#include "host/stage/thresholds.h"

namespace isogon::host {
namespace {

int sharing_among(Index size_of_others) { return static_cast<int>(1 + size_of_others / kFullEffortSize); }

/// Components share their effort with those of their own form and size. The largest of each kind comes first.
void share_effort(std::vector<Traits>& all) {
  std::map<std::pair<Form, int>, Index> size_of_others;
  for (const Traits& each : all)
    size_of_others.try_emplace({each.form, each.size_class()}, -each.size()).first->second += each.size();
  for (Traits& each : all) each.sharing = sharing_among(size_of_others[{each.form, each.size_class()}]);
}

/// Those of the largest, widened to take in the others.
Traits traits_of_anchored(const std::vector<Traits>& all) {
  Traits together = all[0];
  Index size = 0;
  for (const Traits& each : all) {
    size += each.size();
    together.form = std::max(together.form, each.form);
    together.placed = std::min(together.placed, each.placed);
    together.planarity = std::max(together.planarity, each.planarity);
    together.has_weights = together.has_weights || each.has_weights;
    together.grouped = std::max(together.grouped, each.grouped);
    together.has_flow = together.has_flow || each.has_flow;
  }
  together.sharing = sharing_among(size - all[0].size());
  return together;
}

/// So that weights elsewhere in the file do not set their scale.
void normalise_weights(Part& part) {
  std::vector<float>& weights = part.problem.graph.weights;
  if (!part.traits.has_weights) weights = {};
  scale_to_mean_of_one(weights);
}

}  // namespace

std::vector<Part> split_into_parts(Problem whole, const Options& options, const Planner& planner) {
  std::vector<Traits> traits(whole.component_count());
  parallel_for(
      whole.component_count(), [&](Vertex c) { traits[c] = traits_of(whole, c, options); }, 64);
  share_effort(traits);

  struct Gathering {
    Part part;
    std::vector<Vertex> components = {};
    Vertex vertices = 0;
  };
  std::vector<Gathering> gatherings;
  std::map<Traits, Plan> plans;
  for (Vertex c = 0; c < whole.component_count(); ++c) {
    const auto [known, is_new] = plans.try_emplace(traits[c]);
    if (is_new) known->second = planner(traits[c], options);
    const Plan& plan = known->second;
    const auto open = std::find_if(gatherings.rbegin(), gatherings.rend(), [&](const Gathering& gathering) {
      if (whole.anchored[c]) return gathering.part.traits.placed != Placed::none;
      const auto kind = [](const Traits& of) {
        return std::tuple(of.size_class(), of.sharing, of.has_weights, of.grouped);
      };
      return gathering.vertices < kMostSharedVertices && kind(gathering.part.traits) == kind(traits[c]) &&
             gathering.part.plan == plan;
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
      part.plan = planner(part.traits, options);
    }
    normalise_weights(part);
    if (part.traits.grouped == Grouped::none) part.problem.graph.groups = {};
    if (!part.traits.has_flow) part.problem.graph.descents = {};
  }
  return parts;
}

}  // namespace isogon::host
