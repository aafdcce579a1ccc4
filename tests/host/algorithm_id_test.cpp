#include "host/pipeline/algorithm_id.h"

#include <gtest/gtest.h>

#include "host/job/fingerprint.h"
#include "tests/support/layouts.h"

namespace isogon::test {
namespace {

TEST(AlgorithmId, IsTheHashOfTheGoldenLayouts) {
#ifndef __GLIBC__
  GTEST_SKIP() << "the id is taken with glibc's sines and cosines";
#endif
  std::vector<Layout> golden = layouts_of_every_kind();
  golden.push_back({"a large road network", road_like(3000, 7).graph(), {}});
  golden.push_back({"a tiny graph, searched", scale_free(12, 7).graph(), {.preset = Preset::quality, .iterations = 2}});
  golden.push_back({"a lattice", square_grid(6, 5).graph(), {}});
  Hasher hasher;
  for (const Layout& layout : golden) {
    for (const Snapshot& state : snapshots_of(layout))
      hasher.add(std::to_string(state.steps_done)).add_array(state.positions);
    hasher.add_array(draw(layout.graph, layout.options, layout.constraints).positions);
  }
  EXPECT_EQ(hasher.hex(), kAlgorithmId) << "the layout has changed: put the new id in host/pipeline/algorithm_id.h";
}

}  // namespace
}  // namespace isogon::test
