#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "host/cli/commands.h"

namespace isogon::cli {
namespace {

template <class Choice>
CLI::Option* add_choice(CLI::App& command, const std::string& flag, Choice& value,
                        const std::vector<std::pair<std::string, Choice>>& choices, const std::string& help) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) names.push_back(choice.first);
  const auto choose = [&value, choices](const std::string& name) {
    value = std::ranges::find(choices, name, &std::pair<std::string, Choice>::first)->second;
  };
  return command.add_option_function<std::string>(flag, choose, help)
      ->check(CLI::IsMember(names).description(""))
      ->type_name(fmt::format("{}", fmt::join(names, "|")));
}

/// CLI11 would read 010 as octal, and -1 as a huge unsigned number.
template <class Integer, class Store>
CLI::Option* add_integer(CLI::App& command, const std::string& flag, Integer least, Integer most, Store& value,
                         const std::string& help) {
  const auto store = [=, &value](const std::string& text) {
    Integer number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || number < least || number > most)
      throw CLI::ValidationError(flag, fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
    value = number;
  };
  return command.add_option_function<std::string>(flag, store, help)->type_name("N");
}

}  // namespace

CLI::Validator within(double least, double most) {
  return {[=](const std::string& text) {
            const double value = io::parse_real(text).value_or(host::kMissing);
            return value >= least && value <= most
                       ? ""
                       : fmt::format("'{}' is not a number from {:g} to {:g}", text, least, most);
          },
          ""};
}

void add_threads_flag(CLI::App& command, int& threads) {
  add_integer(command, "--threads", 1, 4096, threads, "CPU threads (default: all that are allotted)");
}

void add_input_flags(CLI::App& command, io::ReadOptions& options) {
  command
      .add_option("--from", options.format,
                  fmt::format("Input format, if not the one detected: {}", fmt::join(io::input_formats(), ", ")))
      ->transform(CLI::IsMember(io::input_formats(), CLI::ignore_case).description(""))
      ->type_name("FORMAT");
  command.add_option("--source", options.source_column, "In a table, the column where the edges start")
      ->type_name("COLUMN");
  command.add_option("--target", options.target_column, "The column where they end")->type_name("COLUMN");
  command.add_option("--nodes", options.nodes, "Join this table of vertices: labels, attributes and isolated ones")
      ->type_name("FILE");
  command.add_flag("--lonlat", options.lonlat, "Positions are longitude and latitude, and are projected");
  command.add_option("--length", options.length, "The attribute or column number that holds edge lengths, or none")
      ->type_name("NAME|COLUMN");
  command.add_option("--weight", options.weight, "The attribute or column number by which heavier edges pull harder")
      ->type_name("NAME|COLUMN");
  command.add_flag("--invert-length", options.invert_length, "Read it as a strength: the length is one over it");
  add_choice(command, "--header", options.header,
             {{"auto", io::Header::detect}, {"yes", io::Header::yes}, {"no", io::Header::no}},
             "Whether an edge list starts with a header");
  command.add_option("--encoding", options.source.encoding, "The encoding of text that is not marked and not UTF-8")
      ->type_name("NAME");
  command
      .add_option("--max-memory", options.source.max_memory,
                  "Refuse input that needs more, such as 8GB (default: all there is)")
      ->transform(CLI::AsSizeValue(true).description(""))
      ->type_name("SIZE");
}

void add_machine_flags(CLI::App& command, Options& options) {
  add_threads_flag(command, options.threads);
  add_choice(command, "--backend", options.backend,
             {{"auto", Backend::automatic}, {"cpu", Backend::cpu}, {"cuda", Backend::cuda}},
             "Where to run; auto takes a GPU for large graphs");
  add_integer(command, "--device", 0, 1023, options.device, "Which GPU, as `isogon devices` numbers them");
}

void add_layout_flags(CLI::App& command, Job& job) {
  Options& options = job.options;
  add_choice(
      command, "--preset", options.preset,
      {{"fast", Preset::fast}, {"default", Preset::standard}, {"quality", Preset::quality}, {"paper", Preset::paper}},
      "How hard to try, or the paper's own embedder");
  add_choice(command, "--model", options.model,
             {{"auto", Model::automatic}, {"springs", Model::springs}, {"communities", Model::communities}},
             "Even edges, or communities set apart; auto chooses for each component");
  add_integer(command, "--seed", std::uint64_t{0}, ~std::uint64_t{0}, options.seed,
              "The same seed gives the same bytes (default: 1)");
  command.add_option("--init", job.init, "Start from these positions (id,x,y), from the graph's own, or from none")
      ->type_name("FILE|input|none");
  command.add_option("--pin", job.pin, "Keep these vertices exactly here (id,x,y)")->type_name("FILE");
  add_integer(command, "--iterations", 0, 100'000'000, options.iterations,
              "Sweeps of the angle phase; 0 returns the start");
  command
      .add_option_function<double>(
          "--radius", [&](double radius) { options.radius = radius; }, "The longest move, in edge lengths")
      ->check(within(1e-9, 1e6))
      ->type_name("R");
  add_integer(command, "--grid", 1, 1000, options.grid, "From degree 4, search a grid of step radius/N (default: 3)");
  command
      .add_option("--length-tolerance", options.length_tolerance,
                  "The relative error allowed in given lengths (default: 0.01)")
      ->check(within(0, 10))
      ->type_name("SHARE");
  command
      .add_option("--min-length", options.min_length, "Draw shorter edges this long, so that their order can be seen")
      ->check(within(0, 1e100))
      ->type_name("L");
  command.add_flag("--no-new-crossings", options.no_new_crossings, "Never let the angle phase add a crossing");
  command.add_flag("--plane", options.plane, "Draw every planar component without a crossing");
  command
      .add_option("--size", options.size,
                  "Keep vertices of this size apart: a radius, an attribute, degree, input or labels")
      ->type_name("SIZE");
  add_integer(command, "--bends", 0, 100, options.bends, "Intermediate points on each edge");
  add_integer(command, "--restarts", 1, 1'000'000, options.restarts, "Keep the best of N layouts");
  command
      .add_option_function<double>(
          "--time-limit", [&](double seconds) { options.time_limit = seconds; },
          "Stop after this long, with the best drawing so far")
      ->check(within(0, 1e9))
      ->type_name("SECONDS");
}

void add_style_flags(CLI::App& command, io::WriteOptions& options) {
  command.add_option("--color-by", options.color_by, "Colour pictures by the narrowest angle, or by an attribute")
      ->type_name("angle|NAME");
  command.add_option("--label-by", options.label_by, "Name the vertices by this attribute, by their id, or not at all")
      ->type_name("NAME|none");
  add_integer(command, "--picture-size", 16, 14'400, options.picture_size,
              "The longer side of a picture, in pixels or points");
  command.add_option("--background", options.background, "The colour behind a picture: #rrggbb, a name, or none")
      ->type_name("COLOUR");
  command.add_flag("--escape-formulas", options.escape_formulas,
                   "In CSV and TSV, put ' before ids that a spreadsheet would evaluate");
}

void add_output_flags(CLI::App& command, Job& job) {
  command
      .add_option("-o,--output", job.outputs,
                  fmt::format("May repeat; the extension picks the format: {}", fmt::join(io::output_formats(), ", ")))
      ->allow_extra_args(false)
      ->type_name("FILE");
  command.add_option("--to", job.write.format, "The format for standard output (default: csv)")
      ->check(CLI::IsMember(io::output_formats()).description(""))
      ->type_name("FORMAT");
  command.add_flag("-q,--quiet", job.quiet, "Print only errors and warnings");
}

}  // namespace isogon::cli
