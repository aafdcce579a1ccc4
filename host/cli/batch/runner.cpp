#include "host/cli/batch/runner.h"

#include <fmt/format.h>

#include <atomic>
#include <future>

#include "host/cli/batch/records.h"
#include "host/cli/batch/task_run.h"
#include "host/cli/signals.h"
#include "host/graph/parallel.h"
#include "host/job/workers.h"

namespace isogon::cli {
namespace {

/// `gpu` is the device for a graph, should it get one.
ChooseBackend on_cpu_or(std::optional<int> gpu) {
  return [gpu](const host::Graph& graph, Options options) {
    options.device = gpu.value_or(0);
    if (!gpu) options.backend = Backend::cpu;
    return host::choose_backend(graph, options);
  };
}

class Runner {
 public:
  Runner(const std::vector<Task>& tasks, const RunnerSettings& settings)
      : tasks_(tasks),
        settings_(settings),
        earlier_(read_records(settings.folder)),
        log_(settings.folder, settings.shard),
        bar_(!settings.quiet) {}

  Tally run() {
    const std::vector<int>& gpus = settings_.gpus;
    const int large_workers = std::max<int>(1, static_cast<int>(gpus.size()));
    const std::size_t large = count_large();
    end_ = large;
    host::run_workers(large > 0 ? large_workers : 0, [&](int worker) {
      run_overlapped(std::max(1, settings_.threads / large_workers),
                     on_cpu_or(gpus.empty() ? std::nullopt : std::optional(gpus[worker])));
    });
    if (must_stop_) return tally_;
    next_ = std::exchange(end_, tasks_.size());
    const bool shares_gpus = !tasks_.empty() && tasks_[0].job.options.backend == Backend::cuda;
    host::run_side_by_side(
        end_ - large, settings_.threads, shares_gpus ? gpus : std::vector<int>(),
        [&](const ChooseBackend& on_gpu) { run_alone(shares_gpus ? on_gpu : on_cpu_or(std::nullopt)); });
    return tally_;
  }

 private:
  /// A graph gets all the threads if it is big, or so much of what is left that the others would wait for it.
  std::size_t count_large() const {
    constexpr std::uintmax_t kLargeBytes = 400'000;
    constexpr std::uintmax_t kWorthSharing = 20'000;
    std::uintmax_t left = 0;
    for (const Task& task : tasks_) left += task.bytes;
    std::size_t count = 0;
    for (const Task& task : tasks_) {
      if (task.bytes < kLargeBytes && (task.bytes < kWorthSharing || task.bytes * settings_.threads <= left)) break;
      left -= task.bytes;
      ++count;
    }
    return count;
  }

  /// The next task, read; or null when there is none, or the batch is to stop.
  std::unique_ptr<TaskRun> read_next() {
    const std::size_t index = next_++;
    if (index >= end_ || caught_signal() != 0 || must_stop_) return nullptr;
    auto run = std::make_unique<TaskRun>(tasks_[index], settings_.folder);
    const auto earlier = earlier_.find(recorded_name(tasks_[index].name));
    run->read(earlier == earlier_.end() ? nullptr : &earlier->second);
    return run;
  }

  void run_alone(const ChooseBackend& choose_backend) {
    const host::ThreadLimit limit(1);
    while (const std::unique_ptr<TaskRun> run = read_next()) {
      run->lay_out(choose_backend, settings_.checkpoint_interval);
      finish(*run);
    }
  }

  void run_overlapped(int threads, const ChooseBackend& choose_backend) {
    const host::ThreadLimit limit(threads);
    std::future<void> writing;
    for (std::unique_ptr<TaskRun> run = read_next(); run;) {
      std::future<std::unique_ptr<TaskRun>> reading = std::async(std::launch::async, [this] {
        const host::ThreadLimit one(1);
        return read_next();
      });
      run->lay_out(choose_backend, settings_.checkpoint_interval);
      finish_behind(writing, std::move(run));
      run = reading.get();
    }
    if (writing.valid()) writing.get();
  }

  void finish_behind(std::future<void>& writing, std::shared_ptr<TaskRun> run) {
    if (writing.valid()) writing.get();
    if (run->outcome() != TaskRun::Outcome::pending) return finish(*run);
    writing = std::async(std::launch::async, [this, run = std::move(run)]() mutable {
      const host::ThreadLimit one(1);
      finish(*std::exchange(run, nullptr));
    });
  }

  void finish(TaskRun& run) {
    using Outcome = TaskRun::Outcome;
    run.write();
    const std::lock_guard lock(mutex_);
    if (run.outcome() == Outcome::stopped) return;
    // Every graph after it would fail too, though none is to blame.
    if (run.outcome() == Outcome::lost_gpu) {
      must_stop_ = true;
      bar_.clear();
      if (!std::exchange(tally_.has_lost_gpu, true))
        say("error", fmt::format("{}: {}; the GPU takes no more work from this process",
                                 run.record()["input"].get<std::string>(), run.record()["error"].get<std::string>()));
      return;
    }
    ++(run.outcome() == Outcome::done ? tally_.done
                                      : (run.outcome() == Outcome::skipped ? tally_.skipped : tally_.failed));
    if (run.outcome() != Outcome::failed && run.record().contains("warnings"))
      tally_.warned.push_back(run.record()["name"].get<std::string>());
    if (run.outcome() == Outcome::failed) {
      bar_.clear();
      say("error", run.record()["error"].get<std::string>());
    }
    try {
      if (run.outcome() != Outcome::skipped) log_.append(run.record());
    } catch (...) {
      must_stop_ = true;
      throw;
    }
    bar_.show("graphs",
              static_cast<double>(tally_.done + tally_.skipped + tally_.failed) / static_cast<double>(tasks_.size()));
  }

  const std::vector<Task>& tasks_;
  const RunnerSettings& settings_;
  const std::map<std::string, Report> earlier_;
  RecordLog log_;
  std::atomic<std::size_t> next_ = 0;
  std::size_t end_ = 0;
  std::atomic<bool> must_stop_ = false;
  std::mutex mutex_;
  ProgressBar bar_;
  Tally tally_;
};

}  // namespace

Tally run_tasks(const std::vector<Task>& tasks, const RunnerSettings& settings) {
  remove_leftovers(tasks, settings.folder);
  return Runner(tasks, settings).run();
}

}  // namespace isogon::cli
