// A libFuzzer target for the reader of ISOGON_FUZZ_FORMAT. Any outcome but a graph or an Error is a bug.
#include "tests/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  isogon::test::exercise_reader(ISOGON_FUZZ_FORMAT, {reinterpret_cast<const char*>(data), size});
  return 0;
}
