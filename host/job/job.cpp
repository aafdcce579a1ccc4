#include "host/job/job.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "host/graph/derived.h"
#include "host/job/checkpoint.h"
#include "host/job/sizes.h"
#include "host/pipeline/validate.h"
#include "io/look/own_look.h"
#include "io/text/strings.h"
#include "isogon/error.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::host {
namespace {

std::optional<std::string> length_warning(const Subject& subject, const Drawing& drawing) {
  Index missed = 0;
  double worst = 0;
  std::string description;
  subject.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    double drawn = 0;
    Vec2d at = drawing.positions[u];
    for (const Vec2d& bend : drawing.bends_of(arc)) drawn += norm(std::exchange(at, bend) - bend);
    drawn += norm(at - drawing.positions[v]);
    const double wanted = subject.graph.length(arc) * subject.graph.unit;
    // An edge of no length is judged against a typical one.
    const double error = std::abs(drawn - wanted) / (wanted > 0 ? wanted : subject.graph.unit);
    if (error <= subject.options.length_tolerance + (wanted > 0 ? 1e-5 : 2e-3)) return;
    ++missed;
    if (error <= worst) return;
    worst = error;
    description = fmt::format("{} to {}, drawn {:.4g} long for {:.4g}", io::excerpt(subject.document.ids[u]),
                              io::excerpt(subject.document.ids[v]), drawn, wanted);
  });
  if (missed == 0) return std::nullopt;
  return fmt::format("the lengths of {} of {} edges could not be met within {:g}%; the worst edge is {}", missed,
                     subject.graph.edge_count(), 100 * subject.options.length_tolerance, description);
}

std::string obstruction_warning(const Subject& subject, const LayoutResult& result) {
  std::vector<std::string> names;
  names.reserve(result.obstruction.vertices.size());
  for (const Vertex v : result.obstruction.vertices) names.push_back(io::excerpt(subject.document.ids[v]));
  const std::string which = result.components == 1
                                ? "the graph is"
                                : fmt::format("{} of {} components {}", result.obstruction.components,
                                              result.components, result.obstruction.components == 1 ? "is" : "are");
  return fmt::format("{} not planar, and so drawn with crossings: paths between {} form a {}", which,
                     fmt::join(names, ", "), names.size() == 5 ? "K5" : "K3,3");
}

std::string model_of(const Subject& subject, const LayoutResult& result) {
  if (subject.options.preset == Preset::paper) return "paper";
  if (subject.graph.has_lengths()) return "lengths";
  if (result.networks == 0) return "springs";
  if (result.networks == result.components) return "communities";
  return fmt::format("communities for {} of {} components, else springs", result.networks, result.components);
}

/// Empty where there is nothing to resume.
std::optional<Resumption> load_checkpoint(Checkpoint& checkpoint, const Subject& subject, const FrontEnd& front_end) {
  std::optional<Resumption> loaded;
  try {
    loaded = checkpoint.load();
  } catch (const Error& error) {
    if (!front_end.replaces_bad_checkpoint)
      throw Error(fmt::format("{}; it was not used: delete it or name another to start afresh", error.what()));
    front_end.tell({true, fmt::format("{}; it is not used, and {} starts afresh", error.what(), subject.name)});
  }
  if (!loaded) return loaded;
  const std::string& path = front_end.checkpoint;
  // Taking over changes the result, so even a quiet run says so.
  if (const DrawingSoFar* drawing = std::get_if<DrawingSoFar>(&*loaded); drawing == nullptr) {
    if (std::get<Snapshot>(*loaded).steps_done > 0) front_end.tell({false, fmt::format("resuming from {}", path)});
  } else if (drawing->reached == Milestone::none) {
    front_end.tell({true, fmt::format("{}: the checkpoint is from another release, and holds no whole drawing yet; "
                                      "starting again",
                                      path)});
    loaded.reset();
  } else {
    front_end.tell({true, fmt::format("{}: the checkpoint is from another release; resuming from its drawing, so the "
                                      "result will differ from that of a fresh run",
                                      path)});
  }
  return loaded;
}

JobResult lay_out_on(const ChosenBackend& chosen, const Subject& subject, const FrontEnd& front_end) {
  if (!chosen.notice.empty()) front_end.tell({true, chosen.notice});

  Interruption interruption = Interruption::none;
  const auto poll = [&] { interruption = front_end.interruption ? front_end.interruption() : Interruption::none; };
  std::optional<Checkpoint> checkpoint;
  std::optional<Resumption> resumption;
  Observer observer;
  observer.progress = [&](std::string_view stage, double fraction) {
    if (front_end.show_progress) front_end.show_progress(stage, fraction);
    // With a checkpoint, only an interruption that has been saved counts.
    if (!checkpoint) poll();
    return interruption == Interruption::none;
  };
  if (!front_end.checkpoint.empty()) {
    checkpoint.emplace(front_end.checkpoint, front_end.checkpoint_interval, subject);
    resumption = load_checkpoint(*checkpoint, subject, front_end);
    observer.checkpoint = [&](const Snapshot& snapshot, const GetDrawingSoFar& drawing_so_far) {
      poll();
      if (interruption != Interruption::none || checkpoint->is_due(snapshot))
        checkpoint->save(snapshot, drawing_so_far);
      if (interruption == Interruption::suspend) throw Suspended{};
    };
  }

  const Snapshot* snapshot = resumption ? std::get_if<Snapshot>(&*resumption) : nullptr;
  const bool resumed = resumption && (snapshot == nullptr || snapshot->steps_done > 0);
  LayoutResult result = lay_out(*chosen.backend, subject.graph, subject.constraints, subject.options, observer,
                                std::move(resumption).value_or(Snapshot()));
  if (result.cut_short && interruption == Interruption::none)
    front_end.tell({false, "the time limit was reached; this is the best drawing so far"});
  if (subject.graph.has_lengths() && subject.options.iterations != 0)
    if (const std::optional<std::string> warning = length_warning(subject, result.drawing))
      front_end.tell({true, subject.about(*warning)});
  if (result.obstruction.components > 0) front_end.tell({true, subject.about(obstruction_warning(subject, result))});
  if (result.overlapping > 0)
    front_end.tell({true, subject.about(fmt::format("{} of {} vertices overlap another, since the {} leave no room",
                                                    result.overlapping, subject.graph.size(),
                                                    subject.graph.has_lengths() ? "lengths" : "pins"))});
  return {std::move(result.drawing), result.cut_short, resumed, chosen.name, chosen.detail, model_of(subject, result)};
}

/// The CPU gives the same bytes, so it can take over from a GPU that runs out of memory, at the last checkpoint if any.
JobResult lay_out_subject(const Subject& subject, const FrontEnd& front_end) {
  try {
    return lay_out_on(front_end.choose_backend(subject.graph, subject.options), subject, front_end);
  } catch (const kernels::OutOfDeviceMemory& cause) {
    if (subject.options.backend != Backend::automatic) throw;
    front_end.tell({true, fmt::format("going on with the CPU, because {}", cause.what())});
  }
  Options options = subject.options;
  options.backend = Backend::cpu;
  return lay_out_on(front_end.choose_backend(subject.graph, options), subject, front_end);
}

/// Lays out with the sizes that are asked for, or else with those that Graphviz will give the nodes.
JobResult lay_out_with_sizes(const Subject& subject, const FrontEnd& front_end) {
  Sizes sizes = sizes_for(subject);
  const bool may_move = !subject.graph.has_lengths() && subject.options.iterations != 0 &&
                        subject.options.preset != Preset::paper &&
                        std::ranges::count(subject.constraints.pinned, 1) == 0;
  const bool is_for_graphviz = sizes.shapes.empty() && subject.is_for_graphviz && may_move;
  if (sizes.shapes.empty() && !is_for_graphviz) return lay_out_subject(subject, front_end);
  Graph graph = subject.graph;
  graph.shapes = is_for_graphviz ? io::graphviz_shapes(subject.document) : std::move(sizes.shapes);
  Constraints constraints = subject.constraints;
  constraints.are_shapes_relative = is_for_graphviz;
  JobResult result = lay_out_subject({subject.name, subject.document, graph, constraints, subject.options}, front_end);
  result.drawing.type_size = sizes.type_size;
  return result;
}

}  // namespace

JobResult run_job(const Subject& subject, const FrontEnd& front_end) {
  validate(subject.options);
  const Graph& graph = subject.graph;
  const double least = subject.options.min_length;
  if (graph.has_lengths() && (!subject.document.weights.empty() || subject.options.model != Model::automatic))
    front_end.tell({true, subject.about("the given lengths decide the drawing, so weights and the model do nothing")});
  if (least > 0 && !graph.has_lengths())
    front_end.tell({true, subject.about("the graph has no lengths, so the minimum length does nothing")});
  const auto raised =
      std::ranges::count_if(graph.lengths, [&](float length) { return length * graph.unit < least; }) / 2;
  if (raised == 0) return lay_out_with_sizes(subject, front_end);
  front_end.tell({false, subject.about(fmt::format("{} of {} edges are shorter than {:g}, and are drawn that long",
                                                   raised, graph.edge_count(), least))});
  JobResult result = lay_out_with_sizes({subject.name, subject.document, with_min_length(graph, least),
                                         subject.constraints, subject.options, subject.label_by},
                                        front_end);
  result.drawing.min_length = least;
  return result;
}

}  // namespace isogon::host
