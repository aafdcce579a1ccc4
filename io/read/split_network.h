#pragma once

#include "io/read/builder.h"

namespace isogon::io {

/// A division of the taxa in two.
struct Split {
  std::vector<bool> side;  ///< For each taxon. The same split may be given by either side.
  double weight;
  const char* where;
};

struct SplitNetwork {
  struct Link {
    Vertex from;
    Vertex to;
    std::size_t split;
  };
  host::Positions positions;
  std::vector<Link> links;
  std::vector<Vertex> of_taxa;
};

/// The most vertices that splits which are not circular may bring a network to. Each of them can double it.
inline constexpr std::size_t kMostHullVertices = 50'000;

/// The network of splits that are distinct, have two sides and weigh more than nothing, in which the edges of each are
/// parallel and as long as its weight. `cycle` is an order of all the taxa, or empty. Fails where it would be too
/// large.
SplitNetwork build_split_network(Builder& builder, std::size_t taxa, std::vector<Split> splits,
                                 std::vector<std::size_t> cycle);

}  // namespace isogon::io
