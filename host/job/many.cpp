#include "host/job/many.h"

#include <fmt/format.h>

#include <atomic>

#include "host/graph/parallel.h"
#include "host/job/workers.h"

namespace isogon::host {

ManyResults run_jobs(std::size_t count, const Options& machine, const std::function<Subject(std::size_t)>& subject_of,
                     const std::function<void(std::string_view stage, double fraction)>& show_progress) {
  const int threads = machine.threads > 0 ? machine.threads : omp_get_max_threads();
  const bool shares_gpu = count > 1 && machine.backend == Backend::cuda;
  ManyResults results{std::vector<Drawing>(count), {}};
  std::vector<std::vector<std::string>> warnings(count);
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  const auto run_one = [&](std::size_t i, const ChooseBackend& choose) {
    FrontEnd front_end{[&](const Message& message) {
      if (message.concerns_programs) warnings[i].push_back(message.text);
    }};
    front_end.show_progress = [&](std::string_view stage, double fraction) {
      count == 1 ? show_progress(stage, fraction)
                 : show_progress("graphs", static_cast<double>(done) / static_cast<double>(count));
    };
    front_end.choose_backend = choose;
    Subject subject = subject_of(i);
    subject.options.threads = 0;
    if (count > 1 && subject.name.empty()) subject.name = fmt::format("graph {}", i);
    results.drawings[i] = run_job(subject, front_end).drawing;
    ++done;
  };
  run_side_by_side(count, threads, shares_gpu ? std::vector{machine.device} : std::vector<int>(),
                   [&](const ChooseBackend& choose) {
                     try {
                       for (std::size_t i = next++; i < count; i = next++) run_one(i, choose);
                     } catch (...) {
                       next = count;
                       throw;
                     }
                   });
  for (const std::vector<std::string>& some : warnings)
    results.warnings.insert(results.warnings.end(), some.begin(), some.end());
  return results;
}

}  // namespace isogon::host
