// The files of a job: what is asked for, the checks that come before any work, and reading and writing them.
#pragma once

#include <stdexcept>

#include "host/job/job.h"
#include "io/read/read_graph.h"
#include "io/write/write_drawing.h"
#include "isogon/options.h"

namespace isogon::host {

/// The request makes no sense, whatever the files hold. The command exits with 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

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
  Document document;
  Graph graph;
  Constraints constraints;
};

/// Throws UsageError for options that do not go together.
void check_options(const Job& job);

/// Fails if an output has no format, cannot be written or is the graph itself. With none, adds standard output.
void check_outputs(Job& job);

/// Fails if the checkpoint cannot be written, or is also an input or an output, since it is deleted at the end.
void check_checkpoint(const Job& job, const std::string& path);

/// The document's graph. Lengths that were taken only for their column's name are dropped, with a notice, if no plane
/// comes near them. `name` may be empty.
Graph graph_of(Document& document, const std::string& name, const io::ReadOptions& options);

Input load_input(const Job& job);

/// What a job lays out. Both must outlive it.
Subject subject_of(const Job& job, const Input& input);

/// A position for every vertex, from a table or, for "input", from the graph's file. Unless it is null, `frame` gets
/// the positions of all the table's rows.
Positions load_all_positions(const std::string& path, const Job& job, Document& document, Positions* frame = nullptr);

/// Positions that were not laid out here, with the sizes, groups and flow that the job asks for.
Drawing given_drawing(const Job& job, const Input& input, Positions positions);

/// Returns notices of what their formats could not hold.
std::vector<Message> write_outputs(const Job& job, const Input& input, const Drawing& drawing);

/// A warning if a table that is written has an id that a spreadsheet would evaluate.
std::optional<std::string> formula_warning(const Job& job, const Document& document);

}  // namespace isogon::host
