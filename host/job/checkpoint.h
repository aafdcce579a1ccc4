#pragma once

#include "host/job/job.h"
#include "host/stage/stopwatch.h"

namespace isogon::host {

/// The checkpoint file of one layout. docs/cluster.md gives the format.
class Checkpoint {
 public:
  /// `subject` must outlive it.
  Checkpoint(std::string path, double interval, const Subject& subject);

  /// The snapshot if this algorithm wrote the file, otherwise the drawing so far, and nothing if there is no file.
  /// Throws Error for one that is damaged, too new, or from another layout.
  std::optional<Resumption> load();

  bool is_due() const { return since_saved_.seconds() >= interval_; }
  void save(const Run& run);

 private:
  std::string path_;
  double interval_;
  const Subject& subject_;
  std::string fingerprint_;
  std::string algorithm_id_;
  Stopwatch since_saved_;
};

}  // namespace isogon::host
