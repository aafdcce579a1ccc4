#pragma once

#include <nlohmann/json.hpp>

#include "host/cli/console.h"
#include "host/metrics/metrics.h"

namespace isogon::cli {

using Report = nlohmann::ordered_json;

/// On one line. Bytes of a file name that are not UTF-8 become U+FFFD.
inline std::string json_line(const Report& report) {
  return report.dump(-1, ' ', false, Report::error_handler_t::replace) + "\n";
}

/// As JSON, or as a line for each field.
void print_report(const Report& report, bool as_json);

Report report_of(const Metrics& metrics, host::Extent extent);

}  // namespace isogon::cli
