#include "kernels/cuda/shared_device.h"

#include <algorithm>
#include <array>
#include <deque>
#include <future>
#include <variant>

#include "kernels/cuda/bundling_backend.h"

namespace isogon::kernels {

void Cores::lock() {
  std::unique_lock lock(mutex_);
  freed_.wait(lock, [&] { return free_ > 0; });
  --free_;
}

void Cores::unlock() {
  const std::lock_guard lock(mutex_);
  ++free_;
  freed_.notify_one();
}

/// What one member has saved up. After a failure only its memory is still released.
class SharedDevice::Job {
 public:
  struct Release {
    void* memory;
  };
  using Call = std::function<void(Backend&)>;

  std::deque<std::variant<Launch, Release, Call>> operations;
  std::exception_ptr failure;
  std::promise<void> done;
  Index times_passed_over = 0;

  const Launch& next_launch() const { return std::get<Launch>(operations.front()); }
  std::size_t next_kind() const { return next_launch().kernel.kind(); }

  /// False if there is no launch left, and then the job is its member's again.
  bool run_up_to_launch(Backend& backend) {
    for (; !operations.empty(); operations.pop_front()) {
      if (const auto* release = std::get_if<Release>(&operations.front())) {
        backend.release(release->memory);
      } else if (!failure) {
        if (std::holds_alternative<Launch>(operations.front())) return true;
        failure = attempt([&] { std::get<Call>(operations.front())(backend); });
      }
    }
    std::exchange(done, {}).set_value();
    return false;
  }

  template <class Work>
  static std::exception_ptr attempt(const Work& work) {
    try {
      work();
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }
};

class SharedDevice::Member final : public Backend {
 public:
  Member(SharedDevice& device, Cores& cores) : device_(device), cores_(cores) { device_.count_members(1); }
  ~Member() override {
    hand_over();
    device_.count_members(-1);
  }

  void* allocate(std::size_t bytes) override {
    void* memory = nullptr;
    call([&](Backend& backend) { memory = backend.allocate(bytes); });
    return memory;
  }
  void release(void* memory) noexcept override { job_.operations.emplace_back(Job::Release{memory}); }
  void upload(void* to, const void* from, std::size_t bytes) override {
    call([&](Backend& backend) { backend.upload(to, from, bytes); });
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    call([&](Backend& backend) { backend.download(to, from, bytes); });
  }
  bool shares_host_memory() const override { return false; }

  void launch(Index items, const AnyKernel& kernel) override {
    // A layout that ran far ahead of the device would be slow to answer a signal or a time limit.
    constexpr std::size_t kMostSavedUp = 512;
    if (items > 0) job_.operations.emplace_back(Launch{items, kernel});
    if (job_.operations.size() >= kMostSavedUp) call([](Backend& /*backend*/) {});
  }
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    job_.operations.emplace_back([=](Backend& backend) { backend.sort_by_key(keys, values, count, key_bits); });
  }
  Index count_set(const std::uint8_t* flags, Index count) override {
    Index result = 0;
    call([&](Backend& backend) { result = backend.count_set(flags, count); });
    return result;
  }
  Index exclusive_sum(Index* values, Index count) override {
    Index result = 0;
    call([&](Backend& backend) { result = backend.exclusive_sum(values, count); });
    return result;
  }

 private:
  void call(Job::Call work) {
    job_.operations.emplace_back(std::move(work));
    hand_over();
    if (job_.failure) std::rethrow_exception(job_.failure);
  }

  void hand_over() {
    const std::future<void> done = job_.done.get_future();
    device_.submit(job_);
    cores_.unlock();
    done.wait();
    cores_.lock();
  }

  SharedDevice& device_;
  Cores& cores_;
  Job job_;
};

SharedDevice::SharedDevice(const std::function<std::unique_ptr<Backend>()>& open) {
  std::promise<std::exception_ptr> opening;
  std::future<std::exception_ptr> opened = opening.get_future();
  driver_ = std::thread([this, &open, opening = std::move(opening)]() mutable {
    std::unique_ptr<Backend> backend;
    opening.set_value(Job::attempt([&] { backend = open(); }));
    if (backend) drive(*backend);
  });
  if (const std::exception_ptr failure = opened.get()) {
    driver_.join();
    std::rethrow_exception(failure);
  }
}

SharedDevice::~SharedDevice() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  changed_.notify_one();
  driver_.join();
}

std::unique_ptr<Backend> SharedDevice::join(Cores& cores) {
  return std::make_unique<BundlingBackend>(std::make_unique<Member>(*this, cores));
}

void SharedDevice::count_members(int change) {
  const std::lock_guard lock(mutex_);
  members_ += change;
  changed_.notify_one();
}

void SharedDevice::submit(Job& job) {
  const std::lock_guard lock(mutex_);
  submitted_.push_back(&job);
  changed_.notify_one();
}

bool SharedDevice::gather(Backend& backend, std::vector<Job*>& jobs) {
  // Members that are busy on the host for longer are not waited for.
  constexpr std::chrono::milliseconds kPatience{5};
  for (;;) {
    const bool has_freed = std::erase_if(jobs, [&](Job* job) { return !job->run_up_to_launch(backend); }) > 0;
    if (has_freed) last_exchange_ = std::chrono::steady_clock::now();
    std::unique_lock lock(mutex_);
    if (jobs.empty()) {
      changed_.wait(lock, [&] { return !submitted_.empty() || is_closing_; });
    } else {
      changed_.wait_until(lock, last_exchange_ + kPatience,
                          [&] { return !submitted_.empty() || std::ssize(jobs) >= members_; });
    }
    if (submitted_.empty()) return !jobs.empty();
    jobs.insert(jobs.end(), submitted_.begin(), submitted_.end());
    submitted_.clear();
    last_exchange_ = std::chrono::steady_clock::now();
  }
}

/// The kernels take turns in the order of their list, which is that of an iteration, so the members fall into step. One
/// that few want is passed over until more do, or until they have waited long.
std::size_t SharedDevice::next_kind(const std::vector<Job*>& jobs, std::size_t kind) {
  constexpr Index kClaimOfAJob = 64;
  std::array<Index, AllKernels::kCount> claims{};
  for (const Job* job : jobs) claims[job->next_kind()] += kClaimOfAJob + job->times_passed_over;
  for (const Index highest = std::ranges::max(claims); 2 * claims[kind] < highest;) kind = (kind + 1) % claims.size();
  return kind;
}

void SharedDevice::drive(Backend& backend) {
  std::vector<Job*> jobs;
  std::vector<Launch> launches;
  for (std::size_t kind = 0; gather(backend, jobs);) {
    kind = next_kind(jobs, kind);
    launches.clear();
    for (const Job* job : jobs)
      if (job->next_kind() == kind) launches.push_back(job->next_launch());
    const std::exception_ptr failure = Job::attempt([&] { backend.launch_together(launches); });
    for (Job* job : jobs) {
      job->times_passed_over = job->next_kind() == kind ? 0 : job->times_passed_over + 1;
      if (job->next_kind() != kind) continue;
      job->failure = failure;
      job->operations.pop_front();
    }
  }
}

}  // namespace isogon::kernels
