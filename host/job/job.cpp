#include "host/job/job.h"

#include <fmt/format.h>

#include <utility>

#include "host/graph/derived.h"
#include "host/job/checkpoint.h"
#include "host/job/messages.h"
#include "host/job/option_table.h"
#include "host/job/sizes.h"
#include "host/job/structure.h"
#include "isogon/error.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::host {
namespace {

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
  if (DrawingSoFar* drawing = std::get_if<DrawingSoFar>(&*loaded); drawing == nullptr) {
    front_end.tell({false, fmt::format("resuming from {}", path)});
  } else if (drawing->reached == Milestone::none) {
    front_end.tell({true, fmt::format("{}: the checkpoint is from another release, and holds no whole drawing yet; "
                                      "starting again",
                                      path)});
    loaded.reset();
  } else {
    // That release may not have known the groups or the flow.
    if (!subject.graph.groups.empty() || !subject.graph.descents.empty()) drawing->reached = Milestone::laid_out;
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
    observer.checkpoint = [&](const Run& run) {
      poll();
      if (interruption != Interruption::none || checkpoint->is_due()) checkpoint->save(run);
      if (interruption == Interruption::suspend) throw Suspended{};
    };
  }

  const bool resumed = resumption.has_value();
  LayoutResult result = lay_out(*chosen.backend, subject.graph, subject.constraints, subject.options, observer,
                                std::move(resumption).value_or(Snapshot()));
  if (result.cut_short && interruption == Interruption::none)
    front_end.tell({false, "the time limit was reached; this is the best drawing so far"});
  tell_shortfalls(subject, result, front_end);
  std::string model = model_of(subject, result);
  return {std::move(result.drawing), result.cut_short,       resumed, chosen.name, chosen.detail,
          std::move(model),          std::move(result.parts)};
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

JobResult lay_out_with_sizes_and_structure(const Subject& subject, const FrontEnd& front_end) {
  Sizes sizes = sizes_for(subject);
  const Structure structure = structure_to_lay_out(subject, front_end);
  const bool has_sizes = !sizes.shapes.empty();
  const bool is_plain = !has_sizes && !structure.groups && !structure.has_flow();
  Graph graph = is_plain ? Graph() : with_structure(subject.graph, subject.document, structure);
  graph.shapes = std::move(sizes.shapes);
  JobResult result = lay_out_subject({subject.name, subject.document, is_plain ? subject.graph : graph,
                                      subject.constraints, subject.options, subject.label_by},
                                     front_end);
  result.drawing.type_size = sizes.type_size;
  result.drawing.structure = structure;
  result.drawing.is_adjustable = !has_sizes && !subject.graph.has_lengths() && subject.options.iterations != 0 &&
                                 !result.cut_short && subject.options.preset != Preset::paper &&
                                 std::ranges::count(subject.constraints.pinned, 1) == 0;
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
  if (raised == 0) return lay_out_with_sizes_and_structure(subject, front_end);
  front_end.tell({false, subject.about(fmt::format("{} of {} edges are shorter than {:g}, and are drawn that long",
                                                   raised, graph.edge_count(), least))});
  JobResult result = lay_out_with_sizes_and_structure({subject.name, subject.document, with_min_length(graph, least),
                                                       subject.constraints, subject.options, subject.label_by},
                                                      front_end);
  result.drawing.min_length = least;
  return result;
}

}  // namespace isogon::host
