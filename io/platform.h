// The calls that differ between operating systems. All else is standard C++ or POSIX.
#pragma once

#include <cstdint>

namespace isogon::io {

/// The machine's memory in bytes, or the limit of this process's control group if that is less.
std::uint64_t available_memory();

/// The machine's cores, or as many as the control group's quota keeps busy.
int available_cores();

/// Has the allocator hand large arrays back to the system when they are freed, which keeps the peak low.
void return_freed_memory_promptly();

}  // namespace isogon::io
