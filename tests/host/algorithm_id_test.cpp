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
  golden.push_back({"a small graph", scale_free(30, 7).graph(), {}});
  golden.push_back({"a lattice", square_grid(6, 5).graph(), {}});
  std::ranges::move(large_layouts(), std::back_inserter(golden));
  Hasher hasher;
  for (const Layout& layout : golden) {
    const Drawing drawing = draw_watched(layout, [&](const host::Run& run) {
      for (const SavedLoop& loop : run.snapshot())
        hasher.add_array(std::vector<Index>{loop.round, std::ssize(loop.state)});
      hasher.add_array(run.drawing_so_far().positions);
    });
    hasher.add_array(drawing.positions).add_array(drawing.bends);
  }
  EXPECT_EQ(hasher.hex(), kAlgorithmId)
      << "the layout has changed: once Drawings/QualityTable passes, put the new id in host/pipeline/algorithm_id.h";
}

}  // namespace
}  // namespace isogon::test
