// Runs one of OGDF's layouts as a command, for compare.py:  ogdf_peer fme|fm3 GRAPH.edges OUT.csv THREADS
#include <ogdf/basic/GraphAttributes.h>
#include <ogdf/energybased/FMMMLayout.h>
#include <ogdf/energybased/FastMultipoleEmbedder.h>

#include <fstream>
#include <iostream>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv, argv + argc);
  if (arguments.size() != 5) {
    std::cerr << "usage: ogdf_peer fme|fm3 GRAPH.edges OUT.csv THREADS\n";
    return 2;
  }
  ogdf::Graph graph;
  std::vector<ogdf::node> nodes;
  std::ifstream edges(arguments[2]);
  for (std::size_t u = 0, v = 0; edges >> u >> v;) {
    while (nodes.size() <= std::max(u, v)) nodes.push_back(graph.newNode());
    graph.newEdge(nodes[u], nodes[v]);
  }
  ogdf::GraphAttributes drawing(graph);
  if (arguments[1] == "fme") {
    ogdf::FastMultipoleMultilevelEmbedder embedder;
    embedder.maxNumThreads(std::stoi(arguments[4]));
    embedder.call(drawing);
  } else {
    ogdf::FMMMLayout().call(drawing);
  }
  std::ofstream out(arguments[3]);
  out.precision(9);
  out << "id,x,y\n";
  for (std::size_t v = 0; v < nodes.size(); ++v)
    out << v << ',' << drawing.x(nodes[v]) << ',' << drawing.y(nodes[v]) << '\n';
  return out.flush() ? 0 : 1;
}
