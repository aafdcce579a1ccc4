// A stable sort of a few keys. Unlike the back end's own, it can share its launches with other graphs' sorts.
#pragma once

#include "kernels/core/portability.h"

namespace isogon::kernels {

struct SortEntry {
  std::uint64_t key;
  std::uint32_t value;
};

/// Each entry counts those that go before it.
struct RankEntries {
  static constexpr const char* kName = "rank_entries";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 200;

  const std::uint64_t* keys;
  const std::uint32_t* values;
  Index count;
  SortEntry* sorted;

  ISOGON_HD void operator()(Index item) const {
    Index rank = 0;
    for (Index i = 0; i < count; ++i) rank += keys[i] < keys[item] || (keys[i] == keys[item] && i < item) ? 1 : 0;
    sorted[rank].key = keys[item];
    sorted[rank].value = values[item];
  }
};

struct SplitEntries {
  static constexpr const char* kName = "split_entries";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 2;

  const SortEntry* entries;
  std::uint64_t* keys;
  std::uint32_t* values;

  ISOGON_HD void operator()(Index item) const {
    keys[item] = entries[item].key;
    values[item] = entries[item].value;
  }
};

}  // namespace isogon::kernels
