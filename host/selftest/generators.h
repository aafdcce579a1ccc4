// Seeded graphs for the self-test, the tests and the benchmarks.
#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

struct EdgeList {
  Vertex vertices = 0;
  std::vector<Edge> edges;
  std::vector<double> lengths;

  Graph graph() const { return build_graph(vertices, edges, lengths); }
  /// Adds another graph beside this one.
  void append(const EdgeList& other);
};

/// A sparse, nearly planar network of junctions, with most vertices along the roads between them.
EdgeList road_like(Vertex about, std::uint64_t seed);
/// The roads of a town, with the lengths that they have on a map without crossings. `map` may be null, or gets that
/// map.
EdgeList surveyed_roads(Vertex about, std::uint64_t seed, Positions* map = nullptr);
/// A square patch of triangles with random diagonals.
EdgeList irregular_mesh(Vertex about, std::uint64_t seed);
/// A binary tree grown by splitting random leaves, with branch lengths if they are asked for.
EdgeList random_tree(Vertex about, std::uint64_t seed, bool with_lengths = false);
/// A tree of genomes, with lengths in mutations. Most branches have none, and a few genomes have thousands of children.
/// Half of those are resolved into ladders of such branches, as tree builders do.
EdgeList outbreak_tree(Vertex about, std::uint64_t seed);
/// A tree whose leaves are all of one age, with short edges between some lineages that lived side by side.
EdgeList phylogenetic_network(Vertex taxa, Vertex reticulations, std::uint64_t seed);
/// Preferential attachment, with one or two edges for each new vertex.
EdgeList scale_free(Vertex vertices, std::uint64_t seed);
/// Planted communities, whose sizes follow Pareto's law (1.3) from 30. Degrees follow it too (1.8), with six edges
/// drawn for each vertex, of which 15% go anywhere. `classes` may be null, or gets each vertex's community.
EdgeList planted_communities(Vertex vertices, std::uint64_t seed, std::vector<Vertex>* classes = nullptr);
EdgeList star(Vertex leaves);

/// Renames the vertices and reorders the edges at random, so that ids give away no locality.
/// Returns the new name of each vertex.
std::vector<Vertex> shuffle(EdgeList& list, std::uint64_t seed);

/// The graph with its vertices in so many groups, of which every other lies inside the one before. The last share of
/// the vertices is in none.
Graph in_groups(Graph graph, Group groups);
/// The graph with each edge as an arc that is to point down, from its lower vertex.
Graph flowing_down(Graph graph);

}  // namespace isogon::host
