#include "host/cli/batch/manifest.h"

#include <fmt/format.h>

#include <filesystem>

#include "host/cli/commands.h"
#include "host/cli/report.h"
#include "io/text/table.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

const std::initializer_list<std::string_view> kInputKeys{"input", "graph", "path", "file"};

bool is_json_lines(const std::string& path) {
  return io::is_one_of(std::filesystem::path(io::without_compression(path)).extension().string(),
                       {".jsonl", ".ndjson"});
}

/// Titles may come before it.
std::optional<std::size_t> manifest_header(const std::vector<io::Row>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::optional<std::size_t> input = io::find_column(rows[i], kInputKeys);
    // These are the columns of a table of edges, unless they are options beside a column of graphs.
    if (io::find_column(rows[i], {"source", "target", "to"})) {
      const std::optional<std::size_t> graphs = io::find_column(rows[i], {"input", "graph"});
      if (!graphs || i + 1 == rows.size() || !io::has_graph_extension(rows[i + 1][*graphs])) return std::nullopt;
    }
    if (input) return i;
  }
  return std::nullopt;
}

class ManifestReader {
 public:
  ManifestReader(const std::string& path, const Job& defaults, std::vector<Task>& tasks)
      : source_(io::load_source(path, defaults.read.source)),
        base_(std::filesystem::path(path).parent_path()),
        defaults_(defaults),
        tasks_(tasks) {
    parser_.set_help_flag();
    add_flags(parser_, job_, {OptionGroup::input, OptionGroup::layout, OptionGroup::effort, OptionGroup::style});
  }

  void read_json_lines() {
    for (std::string_view rest = source_.text; !rest.empty();) {
      const std::string_view line = io::trimmed(io::take_line(rest));
      if (line.empty()) continue;
      const auto flat = [](int depth, Report::parse_event_t /*event*/, Report& /*value*/) { return depth <= 3; };
      Report entry = Report::parse(line, flat, false);
      if (!entry.is_object()) source_.fail(line.data(), "the line is not a JSON object");
      if (entry.contains("options") && entry["options"].is_object()) {
        const Report options = entry["options"];
        entry.erase("options");
        entry.update(options);
      }
      Settings settings;
      for (const auto& field : entry.items())
        if (!field.value().is_null())
          settings.emplace_back(field.key(),
                                field.value().is_string() ? field.value().get<std::string>() : field.value().dump());
      add(line.data(), settings);
    }
  }

  void read_table() {
    io::Table table(source_, io::OneColumn::allowed);
    const std::optional<std::size_t> place = manifest_header(table.peek(5));
    if (!place) source_.fail(source_.text.data(), "a manifest needs a header with a column called input");
    io::Row header;
    for (std::size_t i = 0; i <= *place; ++i) table.next(header);
    for (io::Row row; table.next(row);) {
      if (row.fields.size() > header.fields.size())
        source_.fail(row.where, "there are more fields than the header has");
      Settings settings;
      for (std::size_t column = 0; column < row.fields.size(); ++column) {
        std::string value(row[column]);
        if (io::looks_numeric(value)) std::replace(value.begin(), value.end(), ',', '.');
        settings.emplace_back(header[column], value);
      }
      add(row.where, settings);
    }
  }

 private:
  void add(const char* where, const Settings& settings) {
    job_ = defaults_;
    std::string name;
    std::vector<std::string> flags;
    for (const auto& [given_key, value] : settings) {
      std::string key = io::lowercase(io::trimmed(given_key));
      std::replace_if(
          key.begin(), key.end(), [](char c) { return c == '_' || c == ' '; }, '-');
      if (value.empty() || io::is_one_of(key, {"note", "notes", "comment", "remarks"})) continue;
      const bool is_path = key == "pin" || key == "nodes" || (key == "init" && value != "input" && value != "none");
      if (io::is_one_of(key, kInputKeys)) {
        job_.input = (base_ / value).string();
      } else if (key == "name") {
        name = value;
      } else if (parser_.get_option_no_throw("--" + key) == nullptr) {
        source_.fail(where, fmt::format("{} is not an option that a manifest can set", io::excerpt(given_key)));
      } else {
        const bool is_keyword = host::find_option(key)->is_choice();
        // A spreadsheet or a data frame may have made 3.0 of a whole number.
        const std::string plain =
            value.substr(0, value.size() - (value.ends_with(".0") && io::parse_real(value) ? 2 : 0));
        flags.push_back(fmt::format("--{}={}", key,
                                    is_path ? (base_ / value).string() : (is_keyword ? io::lowercase(value) : plain)));
      }
    }
    if (job_.input.empty()) source_.fail(where, "the entry has no input");
    try {
      parser_.parse(flags);
    } catch (const CLI::ParseError& error) {
      source_.fail(where, error.what());
    }
    tasks_.push_back({name, job_});
  }

  io::Source source_;
  std::filesystem::path base_;
  const Job& defaults_;
  std::vector<Task>& tasks_;
  Job job_;
  CLI::App parser_;
};

}  // namespace

bool is_manifest(const std::string& path) {
  if (is_json_lines(path)) return true;
  if (!io::is_one_of(std::filesystem::path(path).extension().string(), {".csv", ".tsv"})) return false;
  try {
    const io::Source source = io::load_source(path);
    return manifest_header(io::Table(source, io::OneColumn::allowed).peek(5)).has_value();
  } catch (const Error&) {
    return false;  // It is then a graph, and gets a record that says what is wrong with it.
  }
}

void read_manifest(const std::string& path, const Job& defaults, std::vector<Task>& tasks) {
  ManifestReader reader(path, defaults, tasks);
  is_json_lines(path) ? reader.read_json_lines() : reader.read_table();
}

}  // namespace isogon::cli
