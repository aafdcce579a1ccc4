// The fuzzers' seeds, and what they have found, in tests/fuzz/corpus/FORMAT.
#include "tests/fuzz/exercise.h"
#include "tests/support/files.h"

namespace isogon::test {
namespace {

TEST(FuzzCorpus, SeedsAreAcceptedAndNoPrefixOfAnyFileDoesHarm) {
  int seeds = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(ISOGON_FUZZ_CORPUS)) {
    if (!entry.is_regular_file()) continue;
    const std::string format = entry.path().parent_path().filename().string();
#ifndef ISOGON_HAS_XLSX
    if (format == "xlsx") continue;
#endif
    const std::string bytes = io::read_bytes(entry.path().string(), 1 << 20);
    for (std::size_t size = 0; size <= bytes.size(); ++size)
      EXPECT_NO_THROW(exercise_reader(format, bytes.substr(0, size))) << entry.path();
    if (!entry.path().filename().string().starts_with("seed")) continue;
    EXPECT_TRUE(exercise_reader(format, bytes + std::string(4 - bytes.size() % 4, '\n'))) << entry.path();
    ++seeds;
  }
  EXPECT_GE(seeds, 10);
}

}  // namespace
}  // namespace isogon::test
