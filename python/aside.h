// All work is done on a thread of its own. Python's thread is then free to notice Ctrl-C at once, and the work gets a
// new OpenMP team, which another library's settings do not reach and which a fork cannot have left without its threads.
#pragma once

#include <omp.h>
#include <unistd.h>

#include <atomic>
#include <future>
#include <thread>

#include "host/graph/parallel.h"
#include "io/control_groups.h"
#include "python/objects.h"

namespace isogon::python {

/// The line between the work and Python's thread.
class Errand {
 public:
  struct Abandoned {};

  /// Throws Abandoned once nobody waits for the work.
  void report(std::string_view stage, double fraction) {
    if (is_abandoned_) throw Abandoned{};
    const std::lock_guard lock(mutex_);
    progress_ = {std::string(stage), fraction};
  }
  std::pair<std::string, double> progress() {
    const std::lock_guard lock(mutex_);
    return progress_;
  }
  void abandon() { is_abandoned_ = true; }

 private:
  std::atomic<bool> is_abandoned_ = false;
  std::mutex mutex_;
  std::pair<std::string, double> progress_;
};

/// Work that was abandoned must end before the process does. Only for the thread that has Python's lock.
class AbandonedWork {
 public:
  static void keep(std::thread thread) { threads().emplace_back(getpid(), std::move(thread)); }
  static void wait() {
    // A fork has none of its parent's threads.
    for (auto& [process, thread] : threads())
      if (process == getpid() && thread.joinable()) thread.join();
  }

 private:
  static std::vector<std::pair<pid_t, std::thread>>& threads() {
    static auto* const never_destroyed = new std::vector<std::pair<pid_t, std::thread>>();
    return *never_destroyed;
  }
};

/// Returns `work(errand)`, which may outlive the call and so must own all that it uses. `show` may be None.
template <class Work>
auto run_aside(Work work, PyObject* show = Py_None) {
  constexpr std::chrono::milliseconds kBetweenLooks{40};
  static const std::optional<int> kQuota = io::group_core_limit();
  const auto errand = std::make_shared<Errand>();
  std::packaged_task<decltype(work(*errand))()> task([errand, work = std::move(work)]() mutable {
    const host::ThreadLimit limit(std::min(omp_get_max_threads(), kQuota.value_or(omp_get_max_threads())));
    return work(*errand);
  });
  auto result = task.get_future();
  std::thread thread(std::move(task));
  const auto is_done = [&] {
    const Unlocked unlocked;
    if (result.wait_for(kBetweenLooks) != std::future_status::ready) return false;
    thread.join();
    return true;
  };
  try {
    while (!is_done()) {
      if (PyErr_CheckSignals() != 0) throw PythonError{};
      if (const auto [stage, fraction] = errand->progress(); show != Py_None && !stage.empty())
        const Object ignored(PyObject_CallFunction(show, "sd", stage.c_str(), fraction));
    }
  } catch (...) {
    errand->abandon();
    AbandonedWork::keep(std::move(thread));
    throw;
  }
  return result.get();
}

}  // namespace isogon::python
