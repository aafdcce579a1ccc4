#pragma once

#include <numeric>
#include <random>

#include "host/graph/graph.h"

namespace isogon::host {

/// The front of a fixed shuffle, so that two drawings of one graph are judged on the same vertices.
inline std::vector<Vertex> sample_vertices(Vertex size, Vertex wanted) {
  std::vector<Vertex> deck(size);
  std::iota(deck.begin(), deck.end(), 0);
  std::mt19937 generator(1);  // NOLINT(bugprone-random-generator-seed): the sample must be the same every time.
  for (Vertex top = 0; top < std::min(size, wanted); ++top)
    std::swap(deck[top], deck[top + generator() % (size - top)]);
  deck.resize(std::min(size, wanted));
  return deck;
}

/// The vertices on which the figures of a vertex's surroundings are taken.
inline std::vector<Vertex> sample_of_surroundings(Vertex size) {
  return sample_vertices(size, size <= 200'000 ? 2000 : 500);
}

}  // namespace isogon::host
