#pragma once

#include "host/cli/job.h"

namespace isogon::cli {

/// The checkpoint file of one layout. docs/cluster.md gives the format.
class Checkpoint {
 public:
  Checkpoint(std::string path, double interval, const Input& input, const Options& options);

  /// An empty snapshot if there is no file. Throws Error for one that is damaged, too new, or from another layout.
  host::Snapshot load();

  /// Does nothing if this step is saved already.
  void save(const host::Snapshot& snapshot);
  void save_if_due(const host::Snapshot& snapshot);

  void remove() const;

 private:
  std::string path_;
  double interval_;
  std::string fingerprint_;
  Stopwatch since_saved_;
  std::optional<std::uint64_t> saved_step_;
};

}  // namespace isogon::cli
