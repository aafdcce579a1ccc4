// One graph's way from files to files. `layout` and `batch` both go this way, so that they give the same bytes.
#pragma once

#include "host/cli/console.h"
#include "host/pipeline/pipeline.h"
#include "io/read/read_graph.h"
#include "io/write/write_drawing.h"

namespace isogon::cli {

struct Job {
  std::string input;
  std::string init;
  std::string pin;
  std::vector<std::string> outputs;
  io::ReadOptions read;
  Options options;
  io::WriteOptions write;
  bool quiet = false;

  bool has_init_file() const { return !init.empty() && init != "input" && init != "none"; }
};

struct Input {
  host::Document document;
  host::Graph graph;
  host::Constraints constraints;
};

/// Throws UsageError for options that do not go together.
void check_options(const Job& job);

/// Fails if an output has no format, cannot be written or is the graph itself. With none, adds standard output.
void check_outputs(Job& job);

Input load_input(const Job& job);

/// A position for every vertex, from a table or, for "input", from the graph's file.
host::Positions load_all_positions(const std::string& path, const Job& job, host::Document& document);

void write_outputs(const Job& job, const Input& input, const host::Drawing& drawing);

/// What the user should know about a finished drawing: lengths that were not met, and ids that are formulas.
std::vector<std::string> warnings_about(const Job& job, const Input& input, const host::Drawing& drawing);

}  // namespace isogon::cli
