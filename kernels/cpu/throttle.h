#pragma once

#include <algorithm>
#include <limits>

namespace isogon::kernels {

/// On a busy machine a launch waits for threads that have no core, and OpenMP's spinning keeps the cores from them.
/// That can cost twenty times the work. So launches that keep stalling get fewer threads for a while. Times are in
/// seconds.
class Throttle {
 public:
  int threads(int most, double now) {
    if (now >= until_) limit_ = std::numeric_limits<int>::max();
    return std::min(most, limit_);
  }

  /// A launch on `used` threads has ended, after its first thread `waited` for the others.
  void note(int used, double waited, double now) {
    const double stalled = waited > kLeastStall ? waited : 0;
    // One long stall is a hiccup, and a few among much work are bearable.
    debt_ = std::max(debt_ - kBearableShare * (now - noted_ - stalled), 0.0) + std::min(stalled, kMostDebt / 3);
    noted_ = now;
    if (debt_ <= kMostDebt) return;
    pause_ = now < until_ + pause_ ? std::min(2 * pause_, kLongestPause) : kFirstPause;
    until_ = now + pause_;
    limit_ = used - std::max(used / 4, 1);
    debt_ = 0;
  }

 private:
  static constexpr double kLeastStall = 0.0005;
  static constexpr double kBearableShare = 0.25;
  static constexpr double kMostDebt = 0.012;
  static constexpr double kFirstPause = 0.15;
  static constexpr double kLongestPause = 2;

  int limit_ = 0;
  double until_ = -kLongestPause;
  double pause_ = 0;
  double debt_ = 0;
  double noted_ = 0;
};

}  // namespace isogon::kernels
