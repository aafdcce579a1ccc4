// What a batch keeps in its folder. Each process appends to a file of its own, so no lock is needed.
#pragma once

#include <map>
#include <mutex>

#include "host/cli/batch/plan.h"
#include "host/cli/report.h"

namespace isogon::cli {

/// Under the batch's folder. It holds the records, the plans and the checkpoints.
inline constexpr const char* kStateFolder = "isogon-records";
inline constexpr int kRecordVersion = 1;

/// Each graph's newest record, by name. A last line that a kill cut short is passed over.
std::map<std::string, Report> read_records(const std::string& folder);

/// A name as it reads back from a record, which can hold only UTF-8.
std::string recorded_name(const std::string& name);

class RecordLog {
 public:
  RecordLog(const std::string& folder, const Shard& shard);
  RecordLog(const RecordLog&) = delete;
  RecordLog& operator=(const RecordLog&) = delete;
  ~RecordLog();

  /// Adds the time. For any thread.
  void append(Report record);

 private:
  std::string path_;
  std::mutex mutex_;
  int descriptor_ = -1;
};

/// Notes which graphs the whole batch has, so that `status` can tell what is left.
void write_plan(const std::string& folder, const std::vector<Task>& tasks);

/// The inputs by name: those of the newest plan, and those of earlier ones that still exist.
std::map<std::string, std::string> read_plans(const std::string& folder);

}  // namespace isogon::cli
