#pragma once

#include "io/read/positions.h"
#include "io/read/read_graph.h"
#include "isogon/error.h"

namespace isogon::test {

/// Whether the bytes were accepted. Throws std::logic_error if what was read does not hold together.
inline bool exercise_reader(const std::string& format, std::string_view bytes) {
  io::ReadOptions options;
  options.source.max_memory = 20'000'000;
  if (bytes.size() % 4 == 3) options.length = "3";
  try {
    const io::Source source = io::make_source("fuzz." + format, std::string(bytes), options.source);
    if (format == "positions") {
      host::Document graph = io::read_graph(io::make_source("g.edges", "a b\nb 1\n"));
      return io::read_positions(source, graph, io::UnknownIds::skip, graph.notices).positions.size() == graph.size();
    }
    const host::Document document = io::read_graph(source, options);
    const auto joins_vertices = [&](const host::Edge& edge) {
      return edge.u < document.size() && edge.v < document.size();
    };
    const auto is_length = [](double length) { return std::isnan(length) || (length >= 0 && std::isfinite(length)); };
    if (!std::ranges::all_of(document.edges, joins_vertices) || !std::ranges::all_of(document.lengths, is_length) ||
        document.directed.size() != document.edges.size())
      throw std::logic_error("the reader returned a broken graph");
    return document.graph().size() == document.size();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace isogon::test
