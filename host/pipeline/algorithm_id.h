#pragma once

#include <string_view>

namespace isogon::host {

/// Names the steps of the pipeline and what they compute, so that a checkpoint's snapshot is only ever resumed by the
/// algorithm that made it. It is the hash of a few golden layouts, step by step: tests/host/algorithm_id_test.cpp fails
/// when one of them changes, and prints the new value.
inline constexpr std::string_view kAlgorithmId = "1c693dc854f5f0eae44815cd53fad851";

}  // namespace isogon::host
