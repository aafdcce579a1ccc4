// The threads that lay out several graphs at once, for a batch and for Python.
#pragma once

#include <functional>

#include "host/job/job.h"

namespace isogon::host {

/// Calls `work(worker)` on so many threads, and waits for all of them. It throws what the first of them threw.
void run_workers(int workers, const std::function<void(int)>& work);

/// Starts workers for so many small graphs, each of which calls `work` with the way to choose its back ends. With
/// `gpus`, many share the launches of each. Without, there is one on the CPU for each of the `threads`.
void run_side_by_side(std::size_t graphs, int threads, const std::vector<int>& gpus,
                      const std::function<void(const ChooseBackend&)>& work);

}  // namespace isogon::host
