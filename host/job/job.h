// One layout, as every front end runs it: the command, a batch and the library. What the user is told is decided here.
#pragma once

#include "host/graph/document.h"
#include "host/pipeline/choose_backend.h"
#include "host/pipeline/pipeline.h"
#include "io/message.h"

namespace isogon::host {

using io::Message;

/// What is to be laid out.
struct Subject {
  std::string name;  ///< For messages. Empty for a graph that is not from a file.
  const Document& document;
  const Graph& graph;
  const Constraints& constraints;
  Options options;
  std::string label_by = {};  ///< The names that Options::size may make room for.

  /// The text as a message about this graph.
  std::string about(const std::string& text) const { return name.empty() ? text : name + ": " + text; }
};

using ChooseBackend = std::function<ChosenBackend(const Graph&, const Options&)>;

/// How the front end wants a running layout to stop.
enum class Interruption {
  none,
  finish_early,  ///< With the drawing so far, after saving any checkpoint.
  suspend,       ///< With only the checkpoint: `run_job` throws Suspended.
};
struct Suspended {};

/// A front end's line to a job. Every function is called on the thread that runs the job.
struct FrontEnd {
  std::function<void(const Message&)> tell;
  std::function<void(std::string_view stage, double fraction)> show_progress = {};
  std::function<Interruption()> interruption = {};
  ChooseBackend choose_backend = host::choose_backend;
  std::string checkpoint = {};  ///< Its path, or empty for none. The front end deletes it once the result is safe.
  double checkpoint_interval = 0;
  bool replaces_bad_checkpoint = false;  ///< With a warning. Otherwise one is an error.
};

struct JobResult {
  Drawing drawing;
  bool cut_short = false;
  bool resumed = false;
  std::string backend;
  std::string backend_detail;
  std::string model;  ///< What drew it, in a few words.
  std::vector<PartReport> parts;
};

JobResult run_job(const Subject& subject, const FrontEnd& front_end);

}  // namespace isogon::host
