#include "host/pipeline/plan.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <array>

namespace isogon::host {
namespace {

bool is_made_plane(const Traits& traits, const Options& options) {
  if (traits.is_confined()) return false;
  if (options.plane) return traits.planarity != Planarity::unknown;
  if (options.preset == Preset::paper || traits.placed != Placed::none || traits.has_lengths) return false;
  // Communities that were asked for have edges that cross.
  return traits.planarity == Planarity::small_core &&
         (options.model != Model::communities || traits.is_tree() || traits.form == Form::cycle);
}

std::vector<Stage> initial_layouts_for(const Traits& traits, const Options& options) {
  using enum Stage;
  if (traits.placed != Placed::none) return {given_positions};
  if (options.preset == Preset::paper) return {random_positions};
  if (traits.has_flow) return {traits.is_hierarchy ? hierarchy : flow};
  if (traits.grouped == Grouped::most) return {tiled_groups, gathered_groups};
  if (traits.grouped == Grouped::few) return {gathered_groups};
  if (traits.form == Form::spider || (traits.is_tree() && traits.has_lengths)) return {equal_angle};
  if (traits.is_tree()) return {planar_tree};
  if (traits.form == Form::cycle && !traits.has_weights) return {polygon};
  if (!traits.has_lengths) return {uses_communities(traits, options) ? communities : springs};
  if (traits.form == Form::dense) return {stress, springs};
  if (traits.form == Form::nearly_a_tree) return {radial, inflated_springs, springs, stress};
  return {inflated_springs, springs, radial, stress};
}

std::vector<Stage> refinement_for(const Traits& traits, const Options& options) {
  using enum Stage;
  if (options.preset == Preset::paper) return {paper_embedder};
  std::vector<Stage> stages;
  const auto add = [&](bool is_wanted, Stage stage) {
    if (is_wanted) stages.push_back(stage);
  };
  const bool moves = options.iterations != 0;
  const bool is_free = traits.placed == Placed::none;
  // The initial layout of a tree is plane, and has exact lengths.
  const bool is_own_tree = traits.is_tree() && is_free && !traits.is_inherited;
  const bool removes_crossings = is_made_plane(traits, options) && is_free && !is_own_tree;
  const bool fits = moves && traits.has_lengths && !is_own_tree;
  add(traits.is_confined(), confine);
  add(fits, fit_lengths);
  add(removes_crossings, remove_crossings);
  add(removes_crossings && fits, fit_lengths_in_plane);
  add(moves && traits.has_lengths, is_own_tree ? spread_tree : turn_branches);
  add(moves, angles);
  const bool keeps_crossings = moves && is_free && !traits.has_lengths && !options.no_new_crossings &&
                               !is_made_plane(traits, options) && !uses_communities(traits, options);
  // A regular graph usually has a symmetric drawing by now, which annealing would give up for a few crossings.
  const bool anneals = options.preset == Preset::quality || (options.preset == Preset::standard && !traits.is_regular);
  const bool is_annealed = traits.is_small && anneals && !traits.is_hierarchy;
  add(keeps_crossings && (is_annealed || !traits.is_confined()), is_annealed ? anneal : uncross_trees);
  return stages;
}

std::vector<Stage> finish_for(const Traits& traits, const Options& options) {
  using enum Stage;
  std::vector<Stage> stages;
  if (options.bends > 0) {
    stages.push_back(add_bends);
    if (options.preset == Preset::paper) {
      stages.push_back(paper_embedder);
    } else if (options.iterations != 0) {
      if (traits.has_lengths) stages = {add_bends, fit_lengths, turn_branches};
      stages.push_back(angles);
    }
  }
  // Given lengths leave no freedom to make room.
  if (traits.has_sizes && !traits.has_lengths) stages.push_back(remove_overlaps);
  return stages;
}

Guard guard_for(const Traits& traits, const Options& options) {
  const bool is_plane = is_made_plane(traits, options);
  if (options.no_new_crossings || traits.has_lengths || (is_plane && (options.plane || traits.is_tree())))
    return Guard::always;
  return is_plane || traits.placed != Placed::none || traits.is_confined() ? Guard::if_plane : Guard::never;
}

Pace pace_for(const Traits& traits, const Options& options) {
  if (uses_communities(traits, options)) return Pace::communities;
  if (!is_made_plane(traits, options)) return Pace::usual;
  return traits.is_tree() ? Pace::tree : (options.plane ? Pace::usual : Pace::plane);
}

}  // namespace

bool uses_communities(const Traits& traits, const Options& options) {
  if (traits.is_hierarchy && traits.placed == Placed::none) return false;
  if (traits.has_lengths || options.preset == Preset::paper || is_made_plane(traits, options)) return false;
  if (options.model == Model::communities) return !traits.is_tree() && traits.form != Form::cycle;
  return options.model == Model::automatic && traits.has_communities;
}

Plan plan_for(const Traits& traits, const Options& options) {
  return {initial_layouts_for(traits, options),
          refinement_for(traits, options),
          finish_for(traits, options),
          guard_for(traits, options),
          {options.preset, pace_for(traits, options), traits.size_class}};
}

std::string_view name_of(Stage stage) {
  constexpr std::array kNames{"given positions",
                              "random positions",
                              "equal angle",
                              "polygon",
                              "planar tree",
                              "communities",
                              "springs",
                              "inflated springs",
                              "radial",
                              "stress",
                              "tiled groups",
                              "gathered groups",
                              "flow",
                              "hierarchy",
                              "confine",
                              "fit lengths",
                              "remove crossings",
                              "fit lengths in plane",
                              "spread tree",
                              "turn branches",
                              "angles",
                              "anneal",
                              "uncross trees",
                              "paper embedder",
                              "add bends",
                              "remove overlaps"};
  static_assert(kNames.size() == static_cast<std::size_t>(Stage::remove_overlaps) + 1);
  return kNames[static_cast<std::size_t>(stage)];
}

std::string describe(const Plan& plan) {
  constexpr std::array kGuards{"never", "if plane", "always"};
  const auto names = [](const std::vector<Stage>& stages) {
    std::vector<std::string_view> found(stages.size());
    std::ranges::transform(stages, found.begin(), name_of);
    return found;
  };
  std::string text = fmt::format("{}", fmt::join(names(plan.initial_layouts), " or "));
  for (const std::string_view name : names(plan.refinement)) text += fmt::format(", {}", name);
  for (const std::string_view name : names(plan.finish)) text += fmt::format(", {}", name);
  return fmt::format("{}; guard {}", text, kGuards[static_cast<std::size_t>(plan.guard)]);
}

}  // namespace isogon::host
