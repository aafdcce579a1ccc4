#include "host/cli/batch/task_run.h"

#include <filesystem>
#include <set>

#include "host/cli/batch/records.h"
#include "host/cli/signals.h"
#include "host/job/structure.h"
#include "io/graphviz/neato.h"
#include "io/graphviz/painting.h"
#include "io/write/output_file.h"
#include "isogon/error.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::cli {
namespace {

using host::hash_of_file;

std::string checkpoint_path_of(const Task& task, const std::string& folder) {
  return fmt::format("{}/{}/{}.checkpoint", folder, kStateFolder, Hasher().add(task.name).hex());
}

/// Files count by their content, so that a batch can be moved or run from another folder.
std::string fingerprint_of_files(const Job& job) {
  Job by_content = job;
  if (job.has_init_file()) by_content.init = hash_of_file(job.init).value_or("unreadable");
  if (!job.pin.empty()) by_content.pin = hash_of_file(job.pin).value_or("unreadable");
  if (!job.read.nodes.empty()) by_content.read.nodes = hash_of_file(job.read.nodes).value_or("unreadable");
  const std::string extension = std::filesystem::path(io::without_compression(job.input)).extension().string();
  return Hasher()
      .add(hash_of_file(job.input).value_or("unreadable"))
      .add(extension)
      .add(job_options_json(by_content))
      .hex();
}

}  // namespace

TaskRun::TaskRun(const Task& task, const std::string& folder)
    : task_(task),
      checkpoint_path_(checkpoint_path_of(task, folder)),
      record_({{"version", kRecordVersion},
               {"isogon", ISOGON_VERSION},
               {"name", task.name},
               {"input", task.job.input},
               {"status", "failed"},
               {"options", Report::parse(job_options_json(task.job))},
               {"seed", task.job.options.seed},
               {"backend", nullptr}}) {}

template <class Part>
void TaskRun::attempt(Part part) {
  if (outcome_ != Outcome::pending) return;
  const Stopwatch clock;
  try {
    part();
  } catch (const host::Suspended&) {
    outcome_ = Outcome::stopped;
  } catch (const io::Interrupted&) {
    outcome_ = Outcome::stopped;
  } catch (const std::exception& error) {
    outcome_ = dynamic_cast<const kernels::DeviceLost*>(&error) != nullptr ? Outcome::lost_gpu : Outcome::failed;
    record_["error"] =
        dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? task_.job.input + ": out of memory" : error.what();
  }
  record_["seconds"] = seconds_ += clock.seconds();
}

void TaskRun::note(const host::Message& message) {
  record_["notices"].push_back(message.text);
  if (message.is_warning) record_["warnings"].push_back(message.text);
}

std::string TaskRun::output_name(const std::string& path) const {
  return recorded_name(task_.name + std::filesystem::path(path).extension().string());
}

bool TaskRun::is_finished_in(const Report& earlier) const {
  if (earlier["status"] != "done" || earlier.value("fingerprint", Report()) != record_["fingerprint"]) return false;
  // Graphviz may only have run out of time or memory.
  if (json_line(earlier.value("notices", Report())).find(io::kPaintingFailed) != std::string::npos) return false;
  const Report outputs = earlier.value("outputs", Report::object());
  return outputs.is_object() && std::ranges::all_of(task_.job.outputs, [&](const std::string& path) {
           const std::optional<std::string> hash = hash_of_file(path);
           return hash && outputs.value(output_name(path), Report()) == *hash;
         });
}

void TaskRun::read(const Report* earlier) {
  attempt([&] {
    if (caught_signal() != 0) throw host::Suspended{};
    record_["fingerprint"] = fingerprint_of_files(task_.job);
    if (earlier != nullptr && is_finished_in(*earlier)) {
      outcome_ = Outcome::skipped;
      if (earlier->contains("warnings")) record_["warnings"] = (*earlier)["warnings"];
      return;
    }
    input_ = load_input(task_.job);
    record_.update({{"vertices", input_.graph.size()},
                    {"edges", input_.graph.edge_count()},
                    {"notices", input_.document.notices}});
  });
}

void TaskRun::lay_out(const ChooseBackend& choose_backend, double checkpoint_interval) {
  attempt([&] {
    host::FrontEnd front_end{[&](const host::Message& message) {
      note(message);
      // The record has the rest, but a checkpoint that is not followed loses work, which should be seen at once.
      if (message.text.starts_with(checkpoint_path_)) say(message, true);
    }};
    front_end.interruption = [] {
      return caught_signal() == 0 ? host::Interruption::none : host::Interruption::suspend;
    };
    front_end.choose_backend = [&](const host::Graph& graph, const Options& options) {
      host::ChosenBackend chosen = choose_backend(graph, options);
      record_["backend"] = chosen.name;
      return chosen;
    };
    front_end.checkpoint = checkpoint_path_;
    front_end.checkpoint_interval = checkpoint_interval;
    front_end.replaces_bad_checkpoint = true;
    host::Subject subject = subject_of(task_.job, input_);
    subject.options.threads = 0;
    host::JobResult result = run_job(subject, front_end);
    record_["model"] = result.model;
    record_["resumed"] = result.resumed;
    Report& times = record_["stage_seconds"] = Report::object();
    for (const host::PartReport& part : result.parts)
      for (const auto& [stage, seconds] : part.seconds)
        times[std::string(name_of(stage))] = times.value(std::string(name_of(stage)), 0.0) + seconds;
    drawing_ = std::move(result.drawing);
  });
}

void TaskRun::write() {
  attempt([&] {
    std::filesystem::create_directories(std::filesystem::path(task_.job.outputs[0]).parent_path());
    for (const host::Message& message : write_outputs(task_.job, input_, drawing_)) note(message);
    for (const std::string& path : task_.job.outputs)
      record_["outputs"][output_name(path)] = hash_of_file(path).value_or("");
    if (const std::optional<std::string> warning = formula_warning(task_.job, input_.document)) note({true, *warning});
    Metrics metrics = host::measure(input_.graph, drawing_, host::Extent::brief);
    measure_structure(input_.document, drawing_, metrics);
    record_["metrics"] = report_of(metrics, host::Extent::brief);
    record_["status"] = "done";
    outcome_ = Outcome::done;
    std::error_code ignored;
    std::filesystem::remove(checkpoint_path_, ignored);
  });
}

void remove_leftovers(const std::vector<Task>& tasks, const std::string& folder) {
  std::map<std::filesystem::path, std::set<std::string>> prefixes;
  const auto expect = [&](const std::filesystem::path& path) {
    prefixes[path.parent_path()].insert(io::OutputFile::temporary_prefix(path.filename().string()));
  };
  for (const Task& task : tasks) {
    expect(checkpoint_path_of(task, folder));
    for (const std::string& path : task.job.outputs) expect(path);
  }
  for (const auto& [parent, own] : prefixes) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(parent, ignored)) {
      const std::string name = entry.path().filename().string();
      const auto after = own.upper_bound(name);
      if (after != own.begin() && name.starts_with(*std::prev(after))) std::filesystem::remove(entry.path(), ignored);
    }
  }
}

}  // namespace isogon::cli
