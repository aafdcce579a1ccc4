#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "kernels/backend.h"

namespace isogon::kernels {

/// The instruction sets that this build has and this processor runs, from "scalar" up to the widest.
std::vector<std::string_view> vector_levels();

/// The widest, unless the environment variable ISOGON_SIMD names another.
std::string default_vector_level();

/// Runs kernels on the calling thread's OpenMP team. Throws std::invalid_argument for a level that is not available.
std::unique_ptr<Backend> make_cpu_backend(std::string_view vector_level = default_vector_level());

}  // namespace isogon::kernels
