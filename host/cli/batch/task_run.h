// One task in its three parts, which the runner overlaps with those of others.
#pragma once

#include "host/cli/batch/plan.h"
#include "host/cli/report.h"

namespace isogon::cli {

using host::ChooseBackend;

/// No part throws for a fault of the task's own: the parts after it do nothing, and the record has the cause.
class TaskRun {
 public:
  enum class Outcome { pending, done, skipped, failed, stopped, lost_gpu };

  TaskRun(const Task& task, const std::string& folder);

  /// Skips the task if `earlier`, which may be null, is of the same content and options, and its outputs are intact.
  void read(const Report* earlier);
  void lay_out(const ChooseBackend& choose_backend, double checkpoint_interval);
  void write();

  Outcome outcome() const { return outcome_; }
  const Report& record() const { return record_; }

 private:
  template <class Part>
  void attempt(Part part);
  void note(const host::Message& message);
  bool is_finished_in(const Report& earlier) const;
  std::string output_name(const std::string& path) const;

  const Task& task_;
  std::string checkpoint_path_;
  Outcome outcome_ = Outcome::pending;
  Report record_;
  double seconds_ = 0;
  Input input_;
  host::Drawing drawing_;
};

/// Deletes the temporary files that a killed run left for these tasks.
void remove_leftovers(const std::vector<Task>& tasks, const std::string& folder);

}  // namespace isogon::cli
