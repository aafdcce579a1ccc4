// A thread runs until it must wait for others, and then another is picked. So the lanes of a warp are as far out of
// step as a GPU may let them be.
#include <algorithm>
#include <bit>
#include <cstring>
#include <memory>
#include <numeric>
#include <random>

#include "tests/ptx/memory.h"

namespace isogon::ptx {
namespace {

/// Calls `use` with the number of each bit that is set.
template <class Use>
void for_each_lane(std::uint32_t lanes, const Use& use) {
  for (; lanes != 0; lanes &= lanes - 1) use(std::countr_zero(lanes));
}

class Grid {
 public:
  Grid(const Kernel& kernel, unsigned blocks, unsigned threads, void* const* arguments, Memory& memory)
      : kernel_(kernel),
        blocks_(blocks),
        threads_(threads),
        parameters_(bytes_of(Space::parameter)),
        shared_(bytes_of(Space::shared)),
        local_(threads * bytes_of(Space::local), Memory::kUnwritten) {
    // Kept between launches, since clearing them would take longer than most kernels.
    static std::vector<std::uint64_t> registers;
    registers.resize(std::max(registers.size(), std::size_t{threads} * kernel.registers));
    for (std::size_t i = 0; i < kernel.parameters.size(); ++i)
      std::memcpy(&parameters_[kernel.parameters[i].offset], arguments[i], kernel.parameters[i].size);
    for (unsigned i = 0; i < threads; ++i) {
      const std::span own = std::span(local_).subspan(i * bytes_of(Space::local), bytes_of(Space::local));
      threads_[i] = {&registers[i * kernel.registers], nullptr, &memory, {{{}, shared_, own, parameters_}}, &meeting_};
    }
  }

  void run() {
    std::vector<unsigned> order(blocks_);
    std::iota(order.begin(), order.end(), 0);
    // CUB's blocks wait for earlier ones, and rely on a GPU starting them in order.
    if (std::ranges::none_of(kernel_.code, [](const Instruction& each) { return each.operation.polls; }))
      std::shuffle(order.begin(), order.end(), random_);
    for (const unsigned block : order) run_block(block);
  }

 private:
  struct Warp {
    std::uint32_t alive = 0;
    std::uint32_t waiting = 0;
  };

  std::size_t bytes_of(Space space) const { return kernel_.bytes[static_cast<int>(space)]; }

  void run_block(unsigned block) {
    std::ranges::fill(shared_, Memory::kUnwritten);
    warps_.assign((threads_.size() + kWarpSize - 1) / kWarpSize, {});
    for (unsigned i = 0; i < threads_.size(); ++i) {
      const unsigned lane = i % kWarpSize;
      const std::array<std::uint64_t, kFirstDeclared> given{
          0, 0, i, threads_.size(), block, blocks_, lane, ~0U >> (kWarpSize - 1 - lane), ~0U << lane};
      std::ranges::copy(given, threads_[i].registers);
      threads_[i].next = kernel_.code.data();
      warps_[i / kWarpSize].alive |= 1U << lane;
      ready_.push_back(i);
    }
    while (!ready_.empty()) {
      std::shuffle(ready_.begin(), ready_.end(), random_);
      while (!ready_.empty()) {
        const unsigned chosen = ready_.back();
        ready_.pop_back();
        run_thread(chosen);
      }
      if (std::ranges::any_of(warps_, &Warp::waiting)) throw Fault("lanes wait for others that never come");
      pass_barrier();
    }
  }

  void run_thread(unsigned index) {
    Thread& thread = threads_[index];
    while (true) {
      const Instruction& instruction = *thread.next++;
      if ((thread.registers[instruction.guard] != 0) == instruction.is_skipped_if) continue;
      if (instruction.operation.waits != Waits::none) break;
      instruction.operation.execute(thread, instruction);
    }
    Warp& warp = warps_[index / kWarpSize];
    const std::uint32_t own = 1U << (index % kWarpSize);
    const Waits waits = pending(index).operation.waits;
    if (waits == Waits::block) {
      at_barrier_.push_back(index);
    } else if (waits == Waits::warp) {
      if ((mask_of(index) & own) == 0) throw Fault("a lane is not in its own mask");
      warp.waiting |= own;
      meet_if_all_came(index);
    } else {
      // Nobody waits for a lane that has ended.
      warp.alive &= ~own;
      for_each_lane(warp.waiting, [&](unsigned lane) { meet_if_all_came(index - index % kWarpSize + lane); });
    }
  }

  const Instruction& pending(unsigned index) const { return threads_[index].next[-1]; }
  std::uint32_t operand(unsigned index, unsigned which) const {
    return static_cast<std::uint32_t>(threads_[index].read(pending(index).operands[which]));
  }
  std::uint32_t mask_of(unsigned index) const { return operand(index, pending(index).operation.operands - 1); }
  std::uint32_t brought_by(unsigned index) const { return operand(index, pending(index).operation.brings); }

  void resume(unsigned index) {
    pending(index).operation.execute(threads_[index], pending(index));
    ready_.push_back(index);
  }

  void meet_if_all_came(unsigned index) {
    Warp& warp = warps_[index / kWarpSize];
    const unsigned first = index - index % kWarpSize;
    const std::uint32_t mask = mask_of(index);
    const std::uint32_t members = mask & warp.alive;
    if ((warp.waiting & members) != members) return;
    bool agree = true;
    meeting_ = {members};
    for_each_lane(members, [&](unsigned lane) {
      agree = agree && mask_of(first + lane) == mask &&
              pending(first + lane).operation.execute == pending(index).operation.execute;
      meeting_.values[lane] = brought_by(first + lane);
    });
    if (!agree) return;
    warp.waiting &= ~members;
    const auto before = std::ssize(ready_);
    for_each_lane(members, [&](unsigned lane) { resume(first + lane); });
    // Either end goes first, which shows a missing wait between any two lanes.
    if (random_() % 2 == 0) std::reverse(ready_.begin() + before, ready_.end());
  }

  void pass_barrier() {
    meeting_.any_in_block = std::ranges::any_of(at_barrier_, [&](unsigned index) { return brought_by(index) != 0; });
    for (const unsigned index : at_barrier_)
      if (&pending(index) != &pending(at_barrier_[0])) throw Fault("threads wait at different barriers");
    for (const unsigned index : at_barrier_) resume(index);
    at_barrier_.clear();
  }

  const Kernel& kernel_;
  unsigned blocks_;
  std::vector<Thread> threads_;
  std::vector<char> parameters_;
  std::vector<char> shared_;
  std::vector<char> local_;
  std::vector<Warp> warps_;
  std::vector<unsigned> ready_;
  std::vector<unsigned> at_barrier_;
  Meeting meeting_;
  std::minstd_rand random_{20};  // NOLINT(bugprone-random-generator-seed): a failure must repeat.
};

}  // namespace

void launch(const Kernel& kernel, unsigned blocks, unsigned threads, void* const* arguments, Memory& memory) {
  try {
    Grid(kernel, blocks, threads, arguments, memory).run();
  } catch (const Fault& fault) {
    throw Fault(fault.what() + (" in " + kernel.name));
  }
}

}  // namespace isogon::ptx
