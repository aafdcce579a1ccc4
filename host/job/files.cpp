#include "host/job/files.h"

#include <filesystem>

#include "host/job/option_table.h"
#include "host/job/output.h"
#include "host/job/sizes.h"
#include "host/job/structure.h"
#include "host/lengths/flatness.h"
#include "io/read/map_projection.h"
#include "io/read/positions.h"
#include "io/write/output_file.h"
#include "isogon/error.h"

namespace isogon::host {
namespace {

/// `with_others`, the rows of other vertices follow those of the graph's.
Positions load_positions(const std::string& path, const Job& job, Document& document, io::UnknownIds unknown,
                         bool with_others = false) {
  if (path == "-" && (job.input == "-" || job.read.nodes == "-"))
    throw UsageError("the graph and the positions cannot both come from standard input");
  if (path == "input" && std::ranges::none_of(document.positions, is_known))
    throw Error(fmt::format("{}: the file holds no positions of its own", job.input));
  const std::string projected = "longitude and latitude are projected to metres, by Mercator's projection";
  if (path == "input") {
    if (document.map_centre) document.notices.push_back(fmt::format("{}: {}", job.input, projected));
    return document.positions;
  }
  const std::size_t known = document.notices.size();
  io::SourceOptions options = job.read.source;
  options.lists_vertices = true;
  io::PositionTable table =
      io::read_positions(io::load_source(path, options), document, unknown, document.notices, job.read.lonlat);
  document.was_guessed_at = document.was_guessed_at || document.notices.size() > known;
  if (with_others) table.positions.insert(table.positions.end(), table.of_others.begin(), table.of_others.end());
  const bool could_be_degrees = io::are_degrees(table.positions);
  if (job.read.lonlat && !could_be_degrees)
    throw Error(fmt::format("{}: --lonlat: a position is no longitude and latitude; are the two swapped?", path));
  const bool pins_a_map = path == job.pin && job.init == "input" && document.map_centre;
  if (could_be_degrees && (job.read.lonlat || table.names_degrees || pins_a_map)) {
    io::project_degrees(table.positions, document.map_centre);
    document.y_points_down = false;
    document.notices.push_back(fmt::format("{}: {}", path, projected));
  }
  return std::move(table.positions);
}

/// Also for files that do not exist yet.
bool is_same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  const auto resolved = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  return std::filesystem::equivalent(a, b, ignored) || (!resolved(a).empty() && resolved(a) == resolved(b));
}

}  // namespace

void check_options(const Job& job) {
  try {
    validate(job);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

void check_outputs(Job& job) {
  if (job.outputs.empty()) job.outputs.emplace_back("-");
  for (const std::string& path : job.outputs) {
    try {
      io::output_format(path, job.write);
    } catch (const Error& error) {
      throw UsageError(error.what());
    }
    if (std::error_code ignored; !io::is_stream(path) && std::filesystem::equivalent(path, job.input, ignored))
      throw UsageError(fmt::format("{}: the output would overwrite the graph itself", path));
    if (std::error_code ignored; !io::is_stream(path) && std::filesystem::equivalent(path, job.read.nodes, ignored))
      throw UsageError(fmt::format("{}: the output would overwrite the table of vertices", path));
  }
  for (const std::string& path : job.outputs) io::OutputFile::check_writable(path);
}

void check_checkpoint(const Job& job, const std::string& path) {
  if (io::is_stream(path)) throw UsageError(fmt::format("{}: a checkpoint must be a file", path));
  std::vector<std::string> others = job.outputs;
  others.insert(others.end(), {job.input, job.has_init_file() ? job.init : "", job.pin, job.read.nodes});
  for (const std::string& other : others)
    if (!other.empty() && is_same_file(path, other))
      throw UsageError(
          fmt::format("{}: the checkpoint needs a file of its own, but is also an input or an output", path));
  io::OutputFile::check_writable(path);
}

Graph graph_of(Document& document, const std::string& name, const io::ReadOptions& options) {
  Graph graph = document.graph();
  // DOT's len and a split network's lengths are there to be drawn.
  if (!options.length.empty() || options.invert_length || document.format == "dot" || document.is_phylogeny() ||
      !is_far_from_flat(graph))
    return graph;
  const std::string_view column = find_attribute(document.edge_attributes, "length") != nullptr ? "length" : "distance";
  document.notices.push_back(fmt::format(
      "{}{}no drawing in a plane comes near the edges' {}s, so they are ignored; --length {} tries to meet them", name,
      name.empty() ? "" : ": ", column, column));
  document.was_guessed_at = true;
  document.lengths = {};
  graph.lengths = {};
  graph.unit = 1;
  return graph;
}

Input load_input(const Job& job) {
  if (job.input == "-" && job.read.nodes == "-")
    throw UsageError("the graph and its vertices cannot both come from standard input");
  Input input{io::read_graph(job.input, job.read), {}, {}};
  Document& document = input.document;
  io::check_write_options(document, job.write);
  input.graph = graph_of(document, job.input, job.read);
  input.constraints = own_constraints(document, job.init.empty() && document.starts_from_positions);
  const auto adopt = [&](const Positions& positions, bool pin) {
    for (Vertex v = 0; v < positions.size(); ++v)
      if (is_known(positions[v])) input.constraints.place(document.size(), v, positions[v], pin);
  };
  if (!job.init.empty() && job.init != "none")
    adopt(load_positions(job.init, job, document, io::UnknownIds::skip), false);
  if (!job.pin.empty()) adopt(load_positions(job.pin, job, document, io::UnknownIds::refuse), true);
  return input;
}

Subject subject_of(const Job& job, const Input& input) {
  return {job.input, input.document, input.graph, input.constraints, job.options, job.write.label_by};
}

Positions load_all_positions(const std::string& path, const Job& job, Document& document, Positions* frame) {
  Positions positions = load_positions(path, job, document, io::UnknownIds::skip, frame != nullptr);
  if (frame != nullptr) *frame = positions;
  positions.resize(document.size());
  const auto missing = std::ranges::find_if_not(positions, is_known);
  if (missing != positions.end())
    throw Error(fmt::format("{}: there is no position for the vertex {}", path,
                            io::excerpt(document.ids[missing - positions.begin()])));
  return positions;
}

std::vector<Message> write_outputs(const Job& job, const Input& input, const Drawing& drawing) {
  return write_output({input.document, input.graph, drawing, job.write}, job.outputs);
}

Drawing given_drawing(const Job& job, const Input& input, Positions positions) {
  const Subject subject = subject_of(job, input);
  Sizes sizes = sizes_for(subject);
  const Structure structure = structure_of_drawing(subject, positions);
  return {.positions = std::move(positions),
          .shapes = std::move(sizes.shapes),
          .type_size = sizes.type_size,
          .structure = structure};
}

std::optional<std::string> formula_warning(const Job& job, const Document& document) {
  const auto is_table = [&](const std::string& path) {
    return io::is_one_of(io::output_format(path, job.write), {"csv", "tsv"});
  };
  if (job.write.escape_formulas || std::ranges::none_of(job.outputs, is_table)) return std::nullopt;
  for (Vertex v = 0; v < document.size(); ++v)
    if (io::is_formula(document.ids[v]))
      return fmt::format("{}: a spreadsheet would take the id {} for a formula; --escape-formulas prevents that",
                         job.input, io::excerpt(document.ids[v]));
  return std::nullopt;
}

}  // namespace isogon::host
