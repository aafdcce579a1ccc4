// The sizes at which a layout changes its method, each with its reason. A size counts vertices and edges.
#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// With fewer cycles than one in so many vertices, the best start is a drawing of a spanning tree.
inline constexpr Index kVerticesACycle = 32;
/// Up to this many vertices besides the hanging trees, a plane drawing is no more crowded than one with crossings.
inline constexpr Vertex kLargestSmallCore = 100;
/// From this mean degree, and with an edge for one in so many pairs, fewer crossings are only had by flinging vertices
/// out.
inline constexpr Index kCrowdedDegree = 7;
inline constexpr Index kCrowdedPairsAnEdge = 4;
/// From this many vertices, a sparse network has wider angles and truer neighbourhoods as a map than by springs.
inline constexpr Vertex kSmallestSparseNetwork = 150;
/// With sizes, groups or a flow, its clusters are pulled apart again, so it gains only from a larger size.
inline constexpr Vertex kSmallestDiagramAsMap = 300;
/// A sweep of annealing takes quadratic time, and a drawing does not recover from the heat in too few of them.
inline constexpr Index kMostEdgesToAnneal = 600;
inline constexpr int kFewestAnnealingSweeps = 20;
/// Like components of this size in all each get the effort that they would alone. More share it, which bounds the time.
inline constexpr Index kFullEffortSize = 20'000;
/// More small components than have this many vertices gain nothing by sharing launches, and delay checkpoints.
inline constexpr Vertex kMostSharedVertices = 100'000;

/// Up to this many edges, communities must also beat those of the graph rewired at random.
inline constexpr Index kMostEdgesToRewire = 20'000;
/// A component with less than one in so many of the edges is too small a part of the graph to be divided further.
inline constexpr Index kMostComponentsDivided = 100;

/// Up to these, luck matters enough to pay for more attempts: the size of a graph with groups or a flow, and the
/// vertices of one with communities, and of one with lengths, which gets four and then two.
inline constexpr Index kSmallConfinedSize = 200;
inline constexpr Vertex kSmallNetwork = 300;
inline constexpr Vertex kSmallSparseGraph = 1500;
inline constexpr Vertex kLargeSparseGraph = 20'000;

/// Up to this many vertices, an edge that passes behind a box reads as one that ends there.
inline constexpr Vertex kLargestDiagram = 100;
/// From this degree, a hub's leaves in a plane drawing are too close together for single moves to find room.
inline constexpr Index kLargeHubDegree = 150;
/// Above this degree, a move turns so many edges that the neighbours always lose more than the hub gains.
inline constexpr Index kLargestMover = 64;
/// Above this many vertices, a search from each of many pivots would take longer than the rest of the layout, and
/// a strain takes too many steps to travel across the drawing.
inline constexpr Vertex kLargestWithManyPivots = 20'000;
/// From this many vertices, a level of a planar drawing changes so slowly that it can reuse its repulsion.
inline constexpr Vertex kLargeLevel = 30'000;
/// The launches of a graph below this size are over before a second thread would wake.
inline constexpr Index kLeastWorthThreads = 600;

}  // namespace isogon::host
