#include "host/cli/batch/plan.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <queue>
#include <set>

#include "host/cli/batch/manifest.h"
#include "host/cli/batch/records.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

namespace fs = std::filesystem;

std::string output_name(const fs::path& relative) {
  return fs::path(io::without_compression(relative.generic_string())).replace_extension().generic_string();
}

void add_folder(const BatchRequest& request, const fs::path& root, std::vector<Task>& tasks) {
  if (std::error_code ignored; fs::equivalent(root, request.folder, ignored))
    throw UsageError(
        fmt::format("{}: --out must not be the folder of inputs, or a second run would take the outputs for graphs",
                    request.folder));
  std::size_t others = 0;
  for (auto entry = fs::recursive_directory_iterator(root); entry != fs::recursive_directory_iterator(); ++entry) {
    std::error_code ignored;
    const bool is_hidden = entry->path().filename().string().starts_with('.');
    if (entry->is_directory(ignored)) {
      if (is_hidden || fs::equivalent(entry->path(), request.folder, ignored) ||
          fs::exists(entry->path() / kStateFolder, ignored))
        entry.disable_recursion_pending();
    } else if (!is_hidden && !entry->is_other(ignored) && io::has_graph_extension(entry->path().string())) {
      tasks.push_back({output_name(entry->path().lexically_relative(root)), request.defaults});
      tasks.back().job.input = entry->path().string();
    } else if (!is_hidden) {
      ++others;
    }
  }
  if (others > 0 && !request.defaults.quiet)
    say("notice", fmt::format("{}: {} files do not have a graph's extension, and are left out", root.string(), others));
}

bool is_inside(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

void assign_outputs(const BatchRequest& request, std::vector<Task>& tasks) {
  std::set<fs::path> inputs;
  for (const Task& task : tasks)
    for (const std::string& path : {task.job.input, task.job.init, task.job.pin, task.job.read.nodes})
      if (std::error_code ignored; !path.empty()) inputs.insert(fs::canonical(path, ignored));
  for (const auto* list : {&request.inputs, &request.manifests})
    for (std::error_code ignored; const std::string& path : *list) inputs.insert(fs::canonical(path, ignored));
  const fs::path folder = fs::weakly_canonical(fs::absolute(request.folder) / "x").parent_path();
  // Names that differ only in case are one file on a laptop.
  std::map<std::string, const Task*> owners;
  for (Task& task : tasks) {
    for (const std::string& format : request.formats) {
      const std::string file = task.name + "." + format;
      const fs::path resolved = fs::weakly_canonical(folder / file);
      if (!is_inside(resolved, folder) || is_inside(resolved, folder / kStateFolder))
        throw Error(fmt::format("{}: its output {} would land outside {}", task.job.input, file, request.folder));
      if (inputs.contains(resolved))
        throw Error(fmt::format("{}: its output {} would overwrite an input", task.job.input, file));
      if (const auto [owner, is_new] = owners.emplace(io::lowercase(resolved.string()), &task); !is_new)
        throw Error(fmt::format(
            "{} and {} would collide: both would be written to {}; give them names of their own in a manifest",
            owner->second->job.input, task.job.input, file));
      task.job.outputs.push_back((fs::path(request.folder) / file).string());
    }
  }
}

}  // namespace

std::vector<Task> plan_batch(const BatchRequest& request) {
  std::vector<Task> tasks;
  for (const std::string& manifest : request.manifests) read_manifest(manifest, request.defaults, tasks);
  for (const std::string& input : request.inputs) {
    std::error_code ignored;
    if (input == "-" || fs::is_other(input, ignored))
      throw UsageError(fmt::format("{}: a batch cannot read a pipe, since it must be able to run again", input));
    if (fs::is_directory(input, ignored)) {
      add_folder(request, input, tasks);
    } else if (is_manifest(input)) {
      read_manifest(input, request.defaults, tasks);
    } else {
      tasks.push_back({"", request.defaults});
      tasks.back().job.input = input;
    }
  }
  if (tasks.empty()) throw Error("there are no graphs among the inputs");
  for (Task& task : tasks) {
    task.name = fs::path(task.name.empty() ? output_name(fs::path(task.job.input).filename()) : task.name)
                    .lexically_normal()
                    .generic_string();
    std::error_code missing;
    const std::uintmax_t bytes = fs::file_size(task.job.input, missing);
    constexpr std::uintmax_t kTypicalCompression = 4;
    task.bytes =
        missing ? 0 : bytes * (io::without_compression(task.job.input) == task.job.input ? 1 : kTypicalCompression);
  }
  std::sort(tasks.begin(), tasks.end(),
            [](const Task& a, const Task& b) { return std::tie(b.bytes, a.name) < std::tie(a.bytes, b.name); });
  assign_outputs(request, tasks);
  return tasks;
}

std::vector<Task> tasks_of_shard(std::vector<Task> tasks, const Shard& shard) {
  constexpr std::uintmax_t kBytesForOverhead = 500;
  using Load = std::pair<std::uintmax_t, std::int64_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (std::int64_t index = 0; index < std::min<std::int64_t>(shard.count, std::ssize(tasks)); ++index)
    loads.emplace(0, index);
  std::vector<Task> own;
  for (Task& task : tasks) {
    const auto [load, index] = loads.top();
    loads.pop();
    loads.emplace(load + task.bytes + kBytesForOverhead, index);
    if (index == shard.index) own.push_back(std::move(task));
  }
  return own;
}

}  // namespace isogon::cli
