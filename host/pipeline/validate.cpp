#include "host/pipeline/validate.h"

#include "isogon/error.h"

namespace isogon::host {

void validate(const Options& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw Error(message);
  };
  require(options.threads >= 0 && options.threads <= 4096, "threads must be from 0 to 4096");
  require(options.device >= 0, "device must not be negative");
  require(options.iterations.value_or(0) >= 0 && options.iterations.value_or(0) <= 100'000'000,
          "iterations must be from 0 to 100000000");
  require(options.radius.value_or(1) > 0 && options.radius.value_or(1) <= 1e6,
          "radius must be above 0 and at most 1000000");
  require(options.grid >= 1 && options.grid <= 1000, "grid must be from 1 to 1000");
  require(options.length_tolerance >= 0 && options.length_tolerance <= 10, "length-tolerance must be from 0 to 10");
  require(options.bends >= 0 && options.bends <= 100, "bends must be from 0 to 100");
  require(options.restarts >= 1 && options.restarts <= 1'000'000, "restarts must be from 1 to 1000000");
  require(!options.no_new_crossings || options.preset != Preset::paper,
          "no-new-crossings cannot be had with the paper preset, which does not look at crossings");
  require(!options.plane || options.preset != Preset::paper,
          "plane cannot be had with the paper preset, which does not look at crossings");
  require(options.min_length == 0 || (options.min_length >= 1e-100 && options.min_length <= 1e100),
          "min-length must be 0, or from 1e-100 to 1e100");
  require(options.time_limit.value_or(0) >= 0, "time-limit must not be negative");
}

}  // namespace isogon::host
