#include "host/pipeline/plan.h"

#include <fmt/format.h>
#include <array>

#include "host/pipeline/presets.h"
#include "host/stage/thresholds.h"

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
  if (traits.form == Form::clique || (traits.form == Form::cycle && !traits.has_weights)) return {polygon};
  if (!traits.has_lengths) return {uses_communities(traits, options) ? communities : springs};
  if (traits.form == Form::nearly_a_tree) return {radial, unfold};
  return {unfold, unfold_springs};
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
  // No drawing of a clique has a wider smallest angle than its polygon.
  if (traits.form == Form::clique && is_free) return stages;
  // The initial layout of a tree is plane, and has exact lengths.
  const bool is_own_tree = traits.is_tree() && is_free && !traits.is_inherited;
  const bool removes_crossings = is_made_plane(traits, options) && is_free && !is_own_tree;
  const bool fits = moves && traits.has_lengths && !is_own_tree;
  add(traits.is_confined(), confine);
  add(fits, fit_lengths);
  add(removes_crossings, remove_crossings);
  add(removes_crossings && fits, fit_lengths_in_plane);
  // In a large unfolded network, turning branches would take a third of the time, and widen no angle that one can see.
  const bool is_large_and_unfolded = traits.form == Form::general && is_free && traits.vertices > kLargeSparseGraph;
  add(moves && traits.has_lengths && !is_large_and_unfolded, is_own_tree ? spread_tree : turn_branches);
  add(moves, angles);
  const bool keeps_crossings = moves && is_free && !traits.has_lengths && !options.no_new_crossings &&
                               !traits.is_crowded() && !is_made_plane(traits, options) &&
                               !uses_communities(traits, options);
  // A regular graph usually has a symmetric drawing by now, which annealing would give up for a few crossings.
  const bool anneals = options.preset == Preset::quality || (options.preset == Preset::standard && !traits.is_regular);
  const bool is_annealed = anneals && !traits.has_hub && !traits.is_hierarchy &&
                           std::max<Index>(traits.vertices, traits.edges) <= kMostEdgesToAnneal &&
                           annealing_sweeps(traits, options.preset) >= kFewestAnnealingSweeps;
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

int attempts_for(const Search& search, const Traits& traits) {
  constexpr Index kQualityBudget = 3000;  // Vertices and edges, over all the attempts.
  constexpr Index kMostAttempts = 24;
  const Stage first = search.initial_layouts[0];
  const bool is_closed_form =
      (first == Stage::equal_angle || first == Stage::polygon) && !search.refines_by(Stage::fit_lengths);
  if (traits.placed == Placed::all || is_closed_form || first == Stage::hierarchy) return 1;
  if (search.refines_by(Stage::anneal) && !traits.is_confined()) return 1;
  if (search.preset == Preset::quality)
    return static_cast<int>(
        std::clamp<Index>(kQualityBudget / (traits.size() + 1), traits.has_lengths ? 4 : 2, kMostAttempts));
  if (search.preset != Preset::standard) return 1;
  if (traits.is_confined()) return traits.size() <= kSmallConfinedSize ? 2 : 1;
  if (first == Stage::communities) return traits.vertices <= kSmallNetwork ? 3 : 1;
  if (!traits.has_lengths || traits.is_tree()) return 1;
  return traits.vertices <= kSmallSparseGraph ? 4 : (traits.vertices <= kLargeSparseGraph ? 2 : 1);
}

Search search_for(const Traits& traits, Options options, Preset preset) {
  options.preset = preset;
  Search search{preset, 1, initial_layouts_for(traits, options), refinement_for(traits, options)};
  if (options.iterations != 0) search.attempts = std::max(attempts_for(search, traits) / traits.sharing, 1);
  const Index reached = options.iterations == 0 ? 1 : Index{search.attempts} * options.restarts;
  search.initial_layouts.resize(std::min<Index>(std::ssize(search.initial_layouts), reached));
  return search;
}

Pace pace_for(const Traits& traits, const Options& options) {
  if (uses_communities(traits, options)) return Pace::communities;
  if (!is_made_plane(traits, options)) return traits.is_crowded() ? Pace::crowded : Pace::usual;
  return traits.is_tree() ? Pace::tree : (options.plane ? Pace::usual : Pace::plane);
}

}  // namespace

bool uses_communities(const Traits& traits, const Options& options) {
  if (traits.is_hierarchy && traits.placed == Placed::none) return false;
  if (traits.has_lengths || options.preset == Preset::paper || is_made_plane(traits, options)) return false;
  if (options.model == Model::communities)
    return !traits.is_tree() && traits.form != Form::cycle && traits.form != Form::clique;
  return options.model == Model::automatic && traits.has_communities;
}

int annealing_sweeps(const Traits& traits, Preset preset) {
  const PresetValues& values = kPresets[static_cast<std::size_t>(preset)];
  const double pairs = traits.vertices * static_cast<double>(traits.edges + 1);
  return static_cast<int>(std::min<double>(values.annealing_sweeps, values.annealing_budget / pairs)) / traits.sharing;
}

Guard guard_for(Stage stage, bool has_bends, const Traits& traits, const Options& options) {
  const bool is_promised = options.no_new_crossings || options.plane;
  if (stage == Stage::add_bends) return is_promised ? Guard::always : Guard::never;
  // Lengths come before crossings, unless there is a drawing to keep.
  if (stage == Stage::fit_lengths)
    return traits.placed != Placed::all && !has_bends ? Guard::never : (is_promised ? Guard::always : Guard::if_plane);
  const bool is_plane = is_made_plane(traits, options);
  if (has_bends || options.no_new_crossings || traits.has_lengths || (is_plane && (options.plane || traits.is_tree())))
    return Guard::always;
  return is_plane || traits.placed != Placed::none || traits.is_confined() ? Guard::if_plane : Guard::never;
}

Plan plan_for(const Traits& traits, const Options& options) {
  Plan plan{{search_for(traits, options, options.preset)},
            finish_for(traits, options),
            guard_for(Stage::angles, false, traits, options),
            pace_for(traits, options)};
  if (options.preset == Preset::quality && options.iterations != 0)
    plan.searches.insert(plan.searches.begin(), search_for(traits, options, Preset::standard));
  return plan;
}

std::string describe(const Plan& plan) {
  constexpr std::array kGuards{"never", "if plane", "always"};
  const auto names = [](const std::vector<Stage>& stages, std::string_view before) {
    std::string text;
    for (const Stage stage : stages) text += fmt::format("{}{}", before, name_of(stage));
    return text;
  };
  const auto of_search = [&](const Search& search) {
    constexpr std::string_view kOr = " or ";
    return names(search.initial_layouts, kOr).substr(kOr.size()) + names(search.refinement, ", ");
  };
  std::string text = of_search(plan.searches[0]);
  if (const std::string last = of_search(plan.searches.back()); last != text) text += "; or " + last;
  text += fmt::format("{}; guard {}", names(plan.finish, ", "), kGuards[static_cast<std::size_t>(plan.guard)]);
  if (plan.guard != Guard::always && std::ranges::count(plan.finish, Stage::add_bends) > 0 &&
      plan.searches[0].refines_by(Stage::angles))
    text += ", and always with bends";
  return plan.attempts() > 1 ? fmt::format("{}; best of {}", text, plan.attempts()) : text;
}

}  // namespace isogon::host
