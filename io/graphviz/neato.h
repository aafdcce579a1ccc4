#pragma once

#include <span>
#include <string>

namespace isogon::io {

/// Whether Graphviz's neato is on the PATH.
bool has_neato();

/// Ends each neato that is running now, whose `run_neato` then throws Interrupted. A signal handler may call it.
void interrupt_neato();
struct Interrupted {};

struct NeatoResult {
  std::string output;
  std::string failure;  ///< Empty if it succeeded.
};

/// Runs `neato -n2`, which keeps the positions that it is given. It is a process of its own, so that a file on which
/// Graphviz crashes or hangs costs only that picture, and so that isogon runs where Graphviz is not installed. Unless
/// it `reads_files`, Graphviz is told to open none that the text names.
NeatoResult run_neato(std::string_view dot, std::string_view format, bool reads_files);

}  // namespace isogon::io
