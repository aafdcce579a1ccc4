// One layout in progress: its back end, its progress, and the loops at whose rounds it can be saved and resumed.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string_view>
#include <tuple>

#include "host/stage/snapshot.h"
#include "host/stage/state_archive.h"
#include "host/stage/stopwatch.h"

namespace isogon::host {

class Run;

struct Observer {
  /// Called often. Returning false ends the layout early, with the drawing so far.
  std::function<bool(std::string_view stage, double fraction)> progress = {};
  /// Called between rounds, which is when a snapshot can be taken. It may throw to stop the layout.
  std::function<void(const Run&)> checkpoint = {};
};

class Run {
 public:
  explicit Run(kernels::Backend& backend, Observer observer = {}, std::optional<double> time_limit = {},
               Snapshot resumed = {})
      : backend_(backend), observer_(std::move(observer)), time_limit_(time_limit), resumed_(std::move(resumed)) {}

  kernels::Backend& backend() const { return backend_; }

  /// Calls `work(round)` so many times, or until it returns false. `state` is all that passes from round to round.
  ///
  /// Loops may nest. A run resumes by entering each saved loop at its round, with its state restored, so the code that
  /// leads from a round's start to its inner loop runs again, and must leave all state unchanged. Only the first inner
  /// loop of a round can be saved. Inner loops are saved first, so one can bring an outer loop's state up to date.
  template <class Work, class... State>
  void rounds(Index count, std::tuple<State&...> state, const Work& work) {
    const OpenLoop loop(*this, [&](StateArchive& archive) { std::apply(archive, state); });
    for (Index round = loop.first_round(); round < count; ++round) {
      loop.begin(round);
      if (!goes_on_after(work, round)) return;
    }
  }

  /// The same, with another function for each round.
  template <class... State, class... Works>
  void in_turn(std::tuple<State&...> state, const Works&... works) {
    rounds(sizeof...(works), state, [&](Index round) {
      Index place = 0;
      ((place++ == round ? works() : void()), ...);
    });
  }

  /// The same for steps that may each be left out, and are too short to be a round each. It reports their progress.
  template <class Work, class... State>
  void short_steps(Index count, std::tuple<State&...> state, const Work& work) {
    constexpr Index kRounds = 20;
    constexpr Index kLongestRound = 200;
    const Index each = std::min(count / kRounds + 1, kLongestRound);
    rounds((count + each - 1) / each, state, [&](Index round) {
      for (Index step = round * each; step < std::min((round + 1) * each, count); ++step) {
        if (!keep_going(static_cast<double>(step) / static_cast<double>(count)) || !goes_on_after(work, step))
          return false;
      }
      return true;
    });
  }

  /// For Observer::checkpoint. Each takes a pass over the vertices.
  Snapshot snapshot() const;
  DrawingSoFar drawing_so_far() const { return drawing_so_far_(); }
  void set_drawing_so_far(std::function<DrawingSoFar()> get) { drawing_so_far_ = std::move(get); }

  void begin_stage(std::string_view stage) {
    stage_ = stage;
    fraction_ = 0;
  }
  /// Reports progress through the stage. Once it is false, all that is left is done as cheaply as it can be.
  bool keep_going(double fraction) {
    fraction_ = fraction;
    return keep_going();
  }
  bool keep_going();
  bool was_cut_short() const { return cut_short_; }

 private:
  template <class Work>
  static bool goes_on_after(const Work& work, Index round) {
    if constexpr (std::is_void_v<decltype(work(round))>) {
      work(round);
      return true;
    } else {
      return work(round);
    }
  }

  struct Loop {
    std::function<void(StateArchive&)> archive_state;
    bool can_be_saved;
    Index round = 0;
    bool has_inner_loop = false;
  };

  class OpenLoop {
   public:
    OpenLoop(Run& run, std::function<void(StateArchive&)> archive_state);
    OpenLoop(const OpenLoop&) = delete;
    OpenLoop& operator=(const OpenLoop&) = delete;
    ~OpenLoop() { run_.loops_.pop_back(); }

    Index first_round() const { return first_round_; }
    void begin(Index round) const;

   private:
    Run& run_;
    Index first_round_ = 0;
  };

  kernels::Backend& backend_;
  Observer observer_;
  std::optional<double> time_limit_;
  Snapshot resumed_;  ///< The loops that are still to be entered.
  std::vector<Loop> loops_;
  std::function<DrawingSoFar()> drawing_so_far_;
  Stopwatch clock_;
  std::string_view stage_;
  double fraction_ = 0;
  bool cut_short_ = false;
};

}  // namespace isogon::host
