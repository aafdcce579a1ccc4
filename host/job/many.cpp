#include "host/job/many.h"

#include <fmt/format.h>

#include <atomic>
#include <future>

#include "host/graph/parallel.h"
#include "host/job/shared_gpus.h"

namespace isogon::host {

ManyResults run_jobs(std::size_t count, const Options& machine, const std::function<Subject(std::size_t)>& subject_of,
                     const std::function<void(std::string_view stage, double fraction)>& show_progress) {
  const int threads = machine.threads > 0 ? machine.threads : omp_get_max_threads();
  std::optional<SharedGpus> gpu;
  if (count > 1 && machine.backend == Backend::cuda) gpu.emplace(std::vector{machine.device}, count, threads);
  const int workers = gpu ? gpu->workers() : static_cast<int>(std::min<std::size_t>(count, threads));
  ManyResults results{std::vector<Drawing>(count), {}};
  std::vector<std::vector<std::string>> warnings(count);
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  const auto run_one = [&](std::size_t i, int worker) {
    FrontEnd front_end{[&](const Message& message) {
      if (message.is_warning) warnings[i].push_back(message.text);
    }};
    front_end.show_progress = [&](std::string_view stage, double fraction) {
      count == 1 ? show_progress(stage, fraction)
                 : show_progress("graphs", static_cast<double>(done) / static_cast<double>(count));
    };
    if (gpu) front_end.choose_backend = std::bind_front(&SharedGpus::backend_for, &*gpu, worker);
    Subject subject = subject_of(i);
    subject.options.threads = 0;
    if (count > 1 && subject.name.empty()) subject.name = fmt::format("graph {}", i);
    results.drawings[i] = run_job(subject, front_end).drawing;
    ++done;
  };
  const auto work = [&](int worker) {
    const ThreadLimit limit(std::max(threads / workers, 1));
    const std::unique_lock core = gpu ? std::unique_lock(gpu->cores()) : std::unique_lock<kernels::Cores>();
    try {
      for (std::size_t i = next++; i < count; i = next++) run_one(i, worker);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::vector<std::future<void>> running;
  running.reserve(workers);
  for (int worker = 0; worker < workers; ++worker)
    running.push_back(std::async(workers > 1 ? std::launch::async : std::launch::deferred, work, worker));
  for (std::future<void>& each : running) each.get();
  for (const std::vector<std::string>& some : warnings)
    results.warnings.insert(results.warnings.end(), some.begin(), some.end());
  return results;
}

}  // namespace isogon::host
