// Writes a seeded graph as an edge list, with shuffled ids. Planted communities also go beside it, as NAME.classes.csv.
#include <cstdio>
#include <filesystem>
#include <map>

#include "host/selftest/generators.h"
#include "io/write/output_file.h"

int main(int argc, char** argv) try {
  using namespace isogon::host;
  static std::vector<Vertex> classes;
  const std::map<std::string, EdgeList (*)(Vertex, std::uint64_t)> kinds{
      {"road", road_like},
      {"surveyed", [](Vertex size, std::uint64_t seed) { return surveyed_roads(size, seed); }},
      {"mesh", irregular_mesh},
      {"scale-free", scale_free},
      {"phylogeny", [](Vertex size, std::uint64_t seed) { return random_tree(size, seed, true); }},
      {"outbreak", outbreak_tree},
      {"planted", [](Vertex size, std::uint64_t seed) { return planted_communities(size, seed, &classes); }},
      {"reticulate", [](Vertex size, std::uint64_t seed) { return phylogenetic_network(size / 2, size / 100, seed); }},
      {"tree", [](Vertex size, std::uint64_t seed) { return random_tree(size, seed); }}};
  if (argc != 5 || !kinds.contains(argv[1]))
    throw std::invalid_argument(
        "usage: isogon_generate road|surveyed|mesh|tree|phylogeny|outbreak|reticulate|scale-free|planted VERTICES SEED "
        "OUT");
  const std::uint64_t seed = std::stoull(argv[3]);
  EdgeList list = kinds.at(argv[1])(static_cast<Vertex>(std::stoul(argv[2])), seed);
  const std::vector<Vertex> names = shuffle(list, seed);
  if (!classes.empty()) {
    isogon::io::OutputFile table(std::filesystem::path(argv[4]).replace_extension(".classes.csv"));
    table.write("id,class\n");
    // An edge list cannot hold a vertex without edges.
    std::vector<bool> has_edge(list.vertices);
    for (const auto [u, v] : list.edges) has_edge[u] = has_edge[v] = true;
    for (Vertex v = 0; v < list.vertices; ++v)
      if (has_edge[names[v]]) table.print("{},{}\n", names[v], classes[v]);
    table.commit();
  }
  isogon::io::OutputFile out(argv[4]);
  for (std::size_t e = 0; e < list.edges.size(); ++e)
    out.print("{} {}{}\n", list.edges[e].u, list.edges[e].v,
              list.lengths.empty() ? "" : fmt::format(" {:.4f}", list.lengths[e]));
  out.commit();
  return 0;
} catch (const std::exception& error) {
  return std::fprintf(stderr, "%s\n", error.what()) > 0 ? 1 : 2;
}
