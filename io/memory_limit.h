#pragma once

#include <cstdint>

namespace isogon::io {

/// The machine's memory in bytes, or what `ulimit` or the control group allows this process if that is less.
std::uint64_t available_memory();

}  // namespace isogon::io
