#pragma once

#include "host/graph/device_graph.h"
#include "host/graph/parallel.h"
#include "kernels/plane/repair.h"

namespace isogon::host {

/// Owns the memory that kernels::RepairFaults works in.
class MeshRepairs {
 public:
  MeshRepairs(kernels::Backend& backend, Index triangles, Index vertices)
      : backend_(backend),
        triangles_(triangles),
        is_faulty_(backend, chunk_count(triangles, sizeof(std::uint64_t))),
        slowings_(backend, vertices),
        bids_(backend, std::max(triangles, vertices)),
        queues_(backend, 2 * triangles),
        repairs_(backend, triangles),
        tally_(backend, 1) {}

  std::uint8_t* slowings() const { return slowings_.data(); }

  /// With moves, `spare_moves` must have space for as many.
  void repair(const kernels::MeshFaults& faults, Vec2d* spare_moves = nullptr) const {
    backend_.launch(triangles_, kernels::FindFaults{faults, reinterpret_cast<std::uint8_t*>(is_faulty_.data())});
    backend_.launch(1, kernels::RepairFaults{faults, triangles_, is_faulty_.data(), slowings_.data(), spare_moves,
                                             bids_.data(), queues_.data(), repairs_.data(), tally_.data()});
  }

 private:
  kernels::Backend& backend_;
  Index triangles_;
  Buffer<std::uint64_t> is_faulty_;
  Buffer<std::uint8_t> slowings_;
  Buffer<std::uint64_t> bids_;
  Buffer<std::uint32_t> queues_;
  Buffer<kernels::RepairFaults::Repair> repairs_;
  Buffer<kernels::RepairFaults::Tally> tally_;
};

}  // namespace isogon::host
