// A manifest lists graphs with options of their own, as CSV or as JSON Lines. Its keys are `layout`'s flags.
#pragma once

#include "host/cli/batch/plan.h"

namespace isogon::cli {

/// JSON Lines, or a table whose header has a column for the graph's file.
bool is_manifest(const std::string& path);

void read_manifest(const std::string& path, const Job& defaults, std::vector<Task>& tasks);

}  // namespace isogon::cli
