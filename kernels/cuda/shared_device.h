// A small graph fills little of a GPU, and its launches cost more than their work. So many share each launch.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "kernels/backend.h"

namespace isogon::kernels {

/// Lets no more threads work at once than there are cores for them.
class Cores {
 public:
  explicit Cores(int count) : free_(count) {}
  void lock();
  void unlock();

 private:
  std::mutex mutex_;
  std::condition_variable freed_;
  int free_;
};

/// One back end that many threads use at once, each through a member of its own. A member saves up its work until it
/// needs a result. One thread drives the back end, and makes a single launch for all who have the same kernel next.
class SharedDevice {
 public:
  /// `open` runs on the driving thread, since CUDA selects a device for each thread. What it throws is thrown here.
  explicit SharedDevice(const std::function<std::unique_ptr<Backend>()>& open);
  SharedDevice(const SharedDevice&) = delete;
  SharedDevice& operator=(const SharedDevice&) = delete;
  /// Its members must be gone.
  ~SharedDevice();

  /// The caller holds one of `cores`, and gives it up while it waits for the device.
  std::unique_ptr<Backend> join(Cores& cores);

 private:
  class Job;
  class Member;

  void submit(Job& job);
  void count_members(int change);
  /// Brings each job up to a launch, and waits a little for more to share it. False when there never will be any.
  bool gather(Backend& backend, std::vector<Job*>& jobs);
  static std::size_t next_kind(const std::vector<Job*>& jobs, std::size_t kind);
  void drive(Backend& backend);

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Job*> submitted_;
  int members_ = 0;
  std::chrono::steady_clock::time_point last_exchange_;  ///< When a job last came or went.
  bool is_closing_ = false;
  std::thread driver_;
};

}  // namespace isogon::kernels
