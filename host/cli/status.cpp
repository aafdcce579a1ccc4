#include <fmt/format.h>

#include <filesystem>

#include "host/cli/batch/records.h"
#include "host/cli/commands.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

bool has_its_outputs(const std::string& folder, const Report& record) {
  const Report outputs = record.value("outputs", Report::object());
  for (const auto& output : outputs.items())
    if (std::error_code ignored; !std::filesystem::exists(std::filesystem::path(folder) / output.key(), ignored))
      return false;
  return true;
}

void print_status(const std::string& folder, bool as_json) {
  const std::map<std::string, std::string> planned = read_plans(folder);
  if (planned.empty()) throw Error(fmt::format("{}: no batch has been started in this folder", folder));
  const std::map<std::string, Report> records = read_records(folder);
  std::size_t done = 0;
  double seconds = 0;
  Report failures = Report::array();
  Report warned = Report::array();
  for (const auto& [name, input] : planned) {
    const auto found = records.find(name);
    if (found == records.end()) continue;
    const Report& record = found->second;
    seconds += record.value("seconds", 0.0);
    if (record["status"] != "done")
      failures.push_back({{"name", name}, {"input", input}, {"error", record.value("error", "")}});
    if (record["status"] != "done" || !has_its_outputs(folder, record)) continue;
    ++done;
    if (record.contains("warnings"))
      warned.push_back({{"name", name}, {"input", input}, {"warnings", record["warnings"]}});
  }
  print_report({{"graphs", planned.size()},
                {"done", done},
                {"failed", failures.size()},
                {"left", planned.size() - done - failures.size()},
                {"seconds", seconds},
                {"with_warnings", warned.size()},
                {"failures", failures},
                {"warned", warned}},
               as_json);
  for (std::size_t i = 0; i < failures.size() && !as_json; ++i)
    print_result(fmt::format("  {}\n", failures[i]["error"].get<std::string>()));
  for (std::size_t i = 0; i < warned.size() && !as_json; ++i)
    for (const Report& warning : warned[i]["warnings"])
      print_result(fmt::format("  warning: {}\n", warning.is_string() ? warning.get<std::string>() : warning.dump()));
}

}  // namespace

void add_status(CLI::App& app) {
  const auto folder = std::make_shared<std::string>();
  const auto json = std::make_shared<bool>();
  CLI::App& command = *app.add_subcommand("status", "Sum up a batch over all its shards: done, failed and left");
  command.add_option("folder", *folder, "The batch's --out")->required()->type_name("");
  command.add_flag("--json", *json, "Print one JSON object");
  command.footer("Example:\n  isogon status drawings");
  command.callback([folder, json] { print_status(*folder, *json); });
}

}  // namespace isogon::cli
