// The threads of a block as fibers. A thread runs until it waits for others, and then one is picked at random.
#include <sanitizer/common_interface_defs.h>
#include <ucontext.h>

#include <algorithm>
#include <bit>
#include <map>
#include <memory>
#include <numeric>
#include <random>
#include <stdexcept>
#include <vector>

#include "tests/emulator/runtime.h"

// Null unless AddressSanitizer is linked in, which must be told of each change of stack.
#pragma weak __sanitizer_start_switch_fiber
#pragma weak __sanitizer_finish_switch_fiber

namespace isogon::emulator {
namespace {

struct Context {
  ucontext_t registers{};
  const void* stack = nullptr;
  std::size_t stack_size = 0;
};

struct Fiber {
  Context context;
  std::vector<char> stack = std::vector<char>(1 << 17);
  unsigned thread = 0;
  WarpValues received;
};

class Scheduler {
 public:
  void run_block(unsigned threads, const std::function<void()>& body) {
    body_ = &body;
    threads_ = threads;
    unfinished_ = threads;
    unstarted_ = shuffled(threads);
    while (unfinished_ > 0) {
      if (ready_.empty() && unstarted_.empty())
        throw std::logic_error("deadlock: threads wait for others that never come");
      const std::size_t choice = random_() % (ready_.size() + unstarted_.size());
      if (choice < ready_.size()) {
        current_ = ready_[choice];
        ready_[choice] = ready_.back();
        ready_.pop_back();
      } else {
        current_ = idle_fiber();
      }
      threadIdx.x = current_->thread;
      switch_context(main_, current_->context);
    }
  }

  std::vector<unsigned> shuffled(unsigned count) {
    std::vector<unsigned> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random_);
    return order;
  }

  const WarpValues& exchange(unsigned members, std::uint32_t value) {
    const unsigned lane = threadIdx.x % 32;
    if (((members >> lane) & 1U) == 0) throw std::logic_error("a thread is not in its own mask");
    Meeting& meeting = meetings_[{threadIdx.x / 32, members}];
    meeting.values[lane] = value;
    Fiber& self = *current_;
    meet(meeting, std::popcount(members));
    return self.received;
  }

  void barrier() { meet(barrier_, threads_); }

 private:
  struct Meeting {
    std::vector<Fiber*> waiting;
    WarpValues values;
  };

  void meet(Meeting& meeting, std::size_t size) {
    meeting.waiting.push_back(current_);
    if (meeting.waiting.size() == size) {
      for (Fiber* fiber : meeting.waiting) fiber->received = meeting.values;
      ready_.insert(ready_.end(), meeting.waiting.begin(), meeting.waiting.end());
      meeting.waiting.clear();
    }
    switch_context(current_->context, main_);
  }

  static void switch_context(Context& from, Context& to) {
    void* fake_stack = nullptr;
    if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(&fake_stack, to.stack, to.stack_size);
    swapcontext(&from.registers, &to.registers);
    // The launching thread may be another by now.
    if (__sanitizer_finish_switch_fiber != nullptr)
      __sanitizer_finish_switch_fiber(fake_stack, &to.stack, &to.stack_size);
  }

  /// A fiber goes on to the next thread by itself, so a kernel whose threads never wait needs only one.
  [[noreturn]] void work() {
    if (__sanitizer_finish_switch_fiber != nullptr)
      __sanitizer_finish_switch_fiber(nullptr, &main_.stack, &main_.stack_size);
    while (true) {
      while (!unstarted_.empty()) {
        threadIdx.x = current_->thread = unstarted_.back();
        unstarted_.pop_back();
        (*body_)();
        --unfinished_;
      }
      idle_.push_back(current_);
      switch_context(current_->context, main_);
    }
  }

  Fiber* idle_fiber();

  std::mt19937 random_{20};  // NOLINT(bugprone-random-generator-seed): a failure must repeat.
  const std::function<void()>* body_ = nullptr;
  unsigned threads_ = 0;
  unsigned unfinished_ = 0;
  std::vector<unsigned> unstarted_;
  std::vector<std::unique_ptr<Fiber>> fibers_;
  std::vector<Fiber*> idle_;
  std::vector<Fiber*> ready_;
  Fiber* current_ = nullptr;
  Context main_;
  std::map<std::pair<unsigned, unsigned>, Meeting> meetings_;
  Meeting barrier_;
};

Scheduler& scheduler() {
  static Scheduler instance;
  return instance;
}

/// Apart, because compilers take getcontext for a function that returns twice.
__attribute__((noinline)) void capture(ucontext_t& registers) { getcontext(&registers); }

Fiber* Scheduler::idle_fiber() {
  if (!idle_.empty()) {
    Fiber* fiber = idle_.back();
    idle_.pop_back();
    return fiber;
  }
  Fiber& fiber = *fibers_.emplace_back(std::make_unique<Fiber>());
  ucontext_t& registers = fiber.context.registers;
  capture(registers);
  fiber.context.stack = registers.uc_stack.ss_sp = fiber.stack.data();
  fiber.context.stack_size = registers.uc_stack.ss_size = fiber.stack.size();
  makecontext(
      &registers, [] { scheduler().work(); }, 0);
  // Or AddressSanitizer would forget the guards around the stack's variables at each switch.
  registers.uc_stack = {};
  return &fiber;
}

}  // namespace

cudaError_t launch(const cudaLaunchConfig_t& config, const std::function<void()>& thread) {
  if (config.gridDim.x == 0 || config.blockDim.x == 0 || config.blockDim.x > 1024) return cudaErrorInvalidConfiguration;
  const DeviceAccess access;
  ++device().launches;
  gridDim = config.gridDim;
  for (const unsigned block : scheduler().shuffled(gridDim.x - (device().skips_last_block ? 1 : 0))) {
    blockIdx.x = block;
    scheduler().run_block(config.blockDim.x, thread);
  }
  return cudaSuccess;
}

const WarpValues& exchange_in_warp(unsigned members, std::uint32_t value) {
  return scheduler().exchange(members, value);
}

void wait_for_block() { scheduler().barrier(); }

}  // namespace isogon::emulator
