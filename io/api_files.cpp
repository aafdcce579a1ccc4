// The public functions that read and write files.
#include "host/api/graph_data.h"
#include "io/read/read_graph.h"
#include "io/write/write_drawing.h"

namespace isogon {

Graph Graph::read(const std::string& path, const ReadOptions& options) {
  return GraphAccess::wrap(
      io::read_graph(path, {options.format, options.length, options.invert_length, io::Header::detect, {}}));
}

void write(const Graph& graph, const Drawing& drawing, const std::string& path) {
  const auto& data = GraphAccess::data(graph);
  io::write_drawing({data.document, data.graph, internal_drawing(graph, drawing), {}}, path);
}

}  // namespace isogon
