#pragma once

#include <string_view>

namespace isogon::host {

/// Names the steps of the pipeline and what they compute, so that a checkpoint's snapshot is only ever resumed by the
/// algorithm that made it. It is the hash of a few golden layouts, step by step: tests/host/algorithm_id_test.cpp fails
/// when one of them changes, and prints the new value.
inline constexpr std::string_view kAlgorithmId = "c0a7c3a550fcdf034708f66dcad202d8";

}  // namespace isogon::host
