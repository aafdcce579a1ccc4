#include "host/cli/job.h"

#include <filesystem>

#include "host/pipeline/recipe.h"
#include "io/read/positions.h"
#include "io/write/output_file.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

using host::Index;
using host::Vertex;

host::Positions load_positions(const std::string& path, const Job& job, host::Document& document,
                               io::UnknownIds unknown) {
  if (path == "-" && job.input == "-")
    throw UsageError("the graph and the positions cannot both come from standard input");
  if (path != "input") {
    const std::size_t known = document.notices.size();
    host::Positions positions =
        io::read_positions(io::load_source(path, job.read.source), document, unknown, document.notices);
    document.was_guessed_at = document.was_guessed_at || document.notices.size() > known;
    return positions;
  }
  if (std::ranges::none_of(document.positions, host::is_known))
    throw Error(fmt::format("{}: the file holds no positions of its own", job.input));
  return document.positions;
}

std::optional<std::string> length_warning(const Job& job, const Input& input, const host::Drawing& drawing) {
  Index missed = 0;
  double worst = 0;
  std::string description;
  input.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    double drawn = 0;
    host::Vec2d at = drawing.positions[u];
    for (const host::Vec2d& bend : drawing.bends_of(arc)) drawn += norm(std::exchange(at, bend) - bend);
    drawn += norm(at - drawing.positions[v]);
    const double wanted = input.graph.length(arc) * input.graph.unit;
    // An edge of no length is judged against a typical one.
    const double error = std::abs(drawn - wanted) / (wanted > 0 ? wanted : input.graph.unit);
    if (error <= job.options.length_tolerance + (wanted > 0 ? 1e-5 : 2e-3)) return;
    ++missed;
    if (error <= worst) return;
    worst = error;
    description = fmt::format("{} to {}, drawn {:.4g} long for {:.4g}", io::excerpt(input.document.ids[u]),
                              io::excerpt(input.document.ids[v]), drawn, wanted);
  });
  if (missed == 0) return std::nullopt;
  return fmt::format("{}: the lengths of {} of {} edges could not be met within {:g}%; the worst edge is {}", job.input,
                     missed, input.graph.edge_count(), 100 * job.options.length_tolerance, description);
}

}  // namespace

void check_options(const Job& job) {
  try {
    host::validate(job.options);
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
  }
  for (const std::string& path : job.outputs) io::OutputFile::check_writable(path);
}

Input load_input(const Job& job) {
  Input input{io::read_graph(job.input, job.read), {}, {}};
  host::Document& document = input.document;
  io::check_write_options(document, job.write);
  input.graph = document.graph();
  input.constraints = host::own_constraints(document, job.init.empty() && document.starts_from_positions);
  const auto adopt = [&](const host::Positions& positions, bool pin) {
    for (Vertex v = 0; v < positions.size(); ++v)
      if (host::is_known(positions[v])) input.constraints.place(document.size(), v, positions[v], pin);
  };
  if (!job.init.empty() && job.init != "none")
    adopt(load_positions(job.init, job, document, io::UnknownIds::skip), false);
  if (!job.pin.empty()) adopt(load_positions(job.pin, job, document, io::UnknownIds::refuse), true);
  return input;
}

host::Positions load_all_positions(const std::string& path, const Job& job, host::Document& document) {
  host::Positions positions = load_positions(path, job, document, io::UnknownIds::skip);
  const auto missing = std::ranges::find_if_not(positions, host::is_known);
  if (missing != positions.end())
    throw Error(fmt::format("{}: there is no position for the vertex {}", path,
                            io::excerpt(document.ids[missing - positions.begin()])));
  return positions;
}

void write_outputs(const Job& job, const Input& input, const host::Drawing& drawing) {
  for (const std::string& path : job.outputs)
    io::write_drawing({input.document, input.graph, drawing, job.write}, path);
}

std::vector<std::string> warnings_about(const Job& job, const Input& input, const host::Drawing& drawing) {
  std::vector<std::string> warnings;
  if (input.graph.has_lengths() && job.options.iterations != 0)
    if (const std::optional<std::string> warning = length_warning(job, input, drawing)) warnings.push_back(*warning);
  const auto is_table = [&](const std::string& path) {
    return io::is_one_of(io::output_format(path, job.write), {"csv", "tsv"});
  };
  if (job.write.escape_formulas || std::ranges::none_of(job.outputs, is_table)) return warnings;
  for (Vertex v = 0; v < input.document.size(); ++v) {
    if (!io::is_formula(input.document.ids[v])) continue;
    warnings.push_back(
        fmt::format("{}: a spreadsheet would take the id {} for a formula; --escape-formulas prevents that", job.input,
                    io::excerpt(input.document.ids[v])));
    break;
  }
  return warnings;
}

}  // namespace isogon::cli
