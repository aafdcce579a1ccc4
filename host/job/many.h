#pragma once

#include "host/job/job.h"

namespace isogon::host {

struct ManyResults {
  std::vector<Drawing> drawings;
  std::vector<std::string> warnings;  ///< In the order of the graphs.
};

/// Lays out graphs that are in memory: one on all the threads, or several side by side, on the CPU or sharing a GPU's
/// launches, as `machine` says. Both functions are called from many threads, and what they throw ends the work.
ManyResults run_jobs(std::size_t count, const Options& machine, const std::function<Subject(std::size_t)>& subject_of,
                     const std::function<void(std::string_view stage, double fraction)>& show_progress);

}  // namespace isogon::host
