// The limits that Linux's control groups put on this process. Elsewhere there are none.
#pragma once

#include <filesystem>
#include <optional>

namespace isogon::io {

/// In bytes. `root` stands for /, so that tests can give their own files.
std::optional<std::uint64_t> group_memory_limit(const std::filesystem::path& root = "/");

/// How many cores the quota keeps busy.
std::optional<int> group_core_limit(const std::filesystem::path& root = "/");

}  // namespace isogon::io
