#pragma once

#include <bit>
#include <functional>

#include "io/text/strings.h"

namespace isogon::io {

/// Finds vertices by id: an open-addressed table of places in a column of ids, at 8 to 16 bytes a vertex.
class IdIndex {
 public:
  explicit IdIndex(const host::TextColumn& ids) : ids_(ids) {}

  /// kNoVertex if there is none. Ids added to the column since the last call are taken in first.
  Vertex find(std::string_view id) {
    if (2 * ids_.size() >= std::ssize(slots_)) {
      slots_.assign(std::bit_ceil(static_cast<std::size_t>(2 * ids_.size() + 16)), host::kNoVertex);
      indexed_ = 0;
    }
    for (; indexed_ < ids_.size(); ++indexed_) slot_of(ids_[indexed_]) = indexed_;
    return slot_of(id);
  }

  /// For when the column has been replaced.
  void forget() { slots_.clear(); }

 private:
  Vertex& slot_of(std::string_view id) {
    for (std::size_t place = std::hash<std::string_view>()(id);; ++place) {
      Vertex& slot = slots_[place & (slots_.size() - 1)];
      if (slot == host::kNoVertex || ids_[slot] == id) return slot;
    }
  }

  const host::TextColumn& ids_;
  std::vector<Vertex> slots_;
  Vertex indexed_ = 0;
};

}  // namespace isogon::io
