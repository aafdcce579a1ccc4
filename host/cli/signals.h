#pragma once

#include <initializer_list>

namespace isogon::cli {

/// From now on these signals only set `caught_signal`, and end any neato. A second Ctrl-C ends the process as usual.
void catch_signals(std::initializer_list<int> signals);

/// From now on these signals end the process at once, with the status that it has after saving a checkpoint.
void exit_on_signals(std::initializer_list<int> signals);

/// The first that came, or 0.
int caught_signal();

}  // namespace isogon::cli
