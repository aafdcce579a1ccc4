#pragma once

#include "host/graph/device_graph.h"
#include "kernels/levels/level_view.h"

namespace isogon::host {

/// The arrays of a kernels::LevelView, on the host.
struct Level {
  enum class Kind {
    input,       ///< The graph itself, with every edge one hop long and equally stiff.
    aggregated,  ///< Its edges have their own `hops` and `bundles`.
  };
  Kind kind = Kind::input;
  std::vector<float> hops;
  std::vector<float> bundles;
  std::vector<float> charges;
  std::vector<std::uint32_t> components;
};

/// The input's own level, for the components between `starts`. An edge with a weight counts as that many.
Level finest_level(std::span<const Vertex> starts, std::span<const float> weights = {});

/// Where each component's vertices start, and then where the last one's end.
std::vector<Vertex> component_starts(std::span<const std::uint32_t> components);

/// The level's graph with its hops as lengths, for methods that measure paths.
Graph measured_in_hops(Graph graph, const Level& level);

/// A level in a back end's memory, and what the host must know of it.
struct DeviceLevel {
  kernels::LevelView view;
  Level::Kind kind;
  std::vector<Vertex> starts;  ///< Of the components.
  Index arcs;

  Vertex size() const { return starts.back(); }
  Index component_count() const { return std::ssize(starts) - 1; }
};

/// Makes a level readable by kernels. It must outlive this unchanged.
class MirroredLevel {
 public:
  MirroredLevel(kernels::Backend& backend, const Graph& graph, const Level& level);
  const DeviceLevel& level() const { return level_; }

 private:
  DeviceGraph graph_;
  Mirror<float> hops_;
  Mirror<float> bundles_;
  Mirror<float> charges_;
  Mirror<std::uint32_t> components_;
  DeviceLevel level_;
};

}  // namespace isogon::host
