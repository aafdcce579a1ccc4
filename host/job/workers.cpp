#include "host/job/workers.h"

#include <future>

#include "host/graph/parallel.h"
#include "host/job/shared_gpus.h"

namespace isogon::host {

void run_workers(int workers, const std::function<void(int)>& work) {
  std::vector<std::future<void>> running;
  running.reserve(workers);
  for (int worker = 0; worker < workers; ++worker)
    running.push_back(std::async(workers > 1 ? std::launch::async : std::launch::deferred, work, worker));
  for (std::future<void>& each : running) each.get();
}

void run_side_by_side(std::size_t graphs, int threads, const std::vector<int>& gpus,
                      const std::function<void(const ChooseBackend&)>& work) {
  if (graphs == 0) return;
  std::optional<SharedGpus> shared;
  if (!gpus.empty()) shared.emplace(gpus, graphs, threads);
  const int workers = shared ? shared->workers() : static_cast<int>(std::min<std::size_t>(graphs, threads));
  run_workers(workers, [&](int worker) {
    const ThreadLimit limit(std::max(threads / workers, 1));
    if (!shared) return work(choose_backend);
    const std::lock_guard core(shared->cores());
    work(std::bind_front(&SharedGpus::backend_for, &*shared, worker));
  });
}

}  // namespace isogon::host
