#include "host/cli/batch/records.h"

#include <fcntl.h>
#include <fmt/chrono.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "io/write/output_file.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

std::vector<std::filesystem::path> state_files(const std::string& folder, std::string_view extension) {
  std::vector<std::filesystem::path> files;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(std::filesystem::path(folder) / kStateFolder, missing))
    if (entry.path().extension() == extension) files.push_back(entry.path());
  std::sort(files.begin(), files.end());
  return files;
}

bool has_text(const Report& object, const char* key) { return object.contains(key) && object[key].is_string(); }

void check_version(const Report& object, const std::filesystem::path& file) {
  if (object.contains("version") && object["version"] != kRecordVersion)
    throw Error(fmt::format("{}: format version {} is from a newer isogon", file.string(), object["version"].dump()));
}

/// Sorts as text in the order of time.
std::string timestamp() {
  const auto micros =
      std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::system_clock::now().time_since_epoch())
          .count();
  return fmt::format("{:%Y-%m-%dT%H:%M:%S}.{:06}Z", fmt::gmtime(static_cast<std::time_t>(micros / 1'000'000)),
                     micros % 1'000'000);
}

}  // namespace

std::string recorded_name(const std::string& name) { return Report::parse(json_line(name)).get<std::string>(); }

std::map<std::string, Report> read_records(const std::string& folder) {
  std::map<std::string, Report> newest;
  for (const std::filesystem::path& path : state_files(folder, ".jsonl")) {
    std::ifstream file(path);
    std::string line;
    for (int number = 1; std::getline(file, line) && !file.eof(); ++number) {
      Report record = Report::parse(line, nullptr, false);
      check_version(record, path);
      if (!has_text(record, "name") || !has_text(record, "finished") || !has_text(record, "status")) {
        say("warning", fmt::format("{}:{}: the record is damaged, and is ignored", path.string(), number));
        continue;
      }
      Report& known = newest[record["name"].get<std::string>()];
      if (known.is_null() || known["finished"] <= record["finished"]) known = std::move(record);
    }
  }
  return newest;
}

RecordLog::RecordLog(const std::string& folder, const Shard& shard)
    : path_(fmt::format("{}/{}/shard-{}-of-{}-{:08x}{:08x}.jsonl", folder, kStateFolder, shard.index, shard.count,
                        std::random_device()(), std::random_device()())) {}

RecordLog::~RecordLog() {
  if (descriptor_ >= 0) close(descriptor_);
}

void RecordLog::append(Report record) {
  record["finished"] = timestamp();
  const std::string line = json_line(record);
  const std::lock_guard lock(mutex_);
  if (descriptor_ < 0) descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  const off_t whole = descriptor_ < 0 ? 0 : lseek(descriptor_, 0, SEEK_END);
  if (descriptor_ >= 0 && io::write_all(descriptor_, line)) return;
  const std::string cause = std::generic_category().message(errno);
  const bool is_mended = descriptor_ < 0 || ftruncate(descriptor_, whole) == 0;
  throw Error(fmt::format("{}: cannot write: {}{}", path_, cause, is_mended ? "" : "; its last line is incomplete"));
}

void write_plan(const std::string& folder, const std::vector<Task>& tasks) {
  Report graphs = Report::array();
  for (const Task& task : tasks)
    graphs.push_back(
        {{"name", task.name}, {"input", std::filesystem::absolute(task.job.input).lexically_normal().string()}});
  io::OutputFile out(fmt::format("{}/{}/{}.plan", folder, kStateFolder, Hasher().add(json_line(graphs)).hex()));
  out.write(json_line({{"version", kRecordVersion}, {"started", timestamp()}, {"graphs", graphs}}));
  out.commit();
}

std::map<std::string, std::string> read_plans(const std::string& folder) {
  std::multimap<std::string, Report, std::greater<>> plans;
  for (const std::filesystem::path& path : state_files(folder, ".plan")) {
    const Report plan = Report::parse(std::ifstream(path), nullptr, false);
    check_version(plan, path);
    if (!has_text(plan, "started") || !plan.contains("graphs"))
      throw Error(fmt::format("{}: the plan is damaged; running the batch again rewrites it", path.string()));
    plans.emplace(plan["started"].get<std::string>(), plan["graphs"]);
  }
  std::map<std::string, std::string> inputs;
  for (const auto& [started, graphs] : plans) {
    for (const Report& graph : graphs) {
      const std::string input = graph.value("input", "");
      if (std::error_code ignored; started == plans.begin()->first || std::filesystem::exists(input, ignored))
        inputs.emplace(graph.value("name", ""), input);
    }
  }
  return inputs;
}

}  // namespace isogon::cli
