#include "host/cli/report.h"

#include <fmt/format.h>

namespace isogon::cli {

void print_report(const Report& report, bool as_json) {
  if (as_json) return print_result(json_line(report));
  std::string text;
  for (const auto& field : report.items()) {
    const Report& value = field.value();
    if (value.is_structured()) continue;
    const std::string shown = value.is_number_float() ? fmt::format("{:.4f}", value.get<double>())
                                                      : (value.is_string() ? value.get<std::string>() : value.dump());
    text += fmt::format("{:<18} {}\n", field.key(), shown);
  }
  print_result(text);
}

Report report_of(const Metrics& metrics, host::Extent extent) {
  Report report{{"angle", metrics.angle},
                {"angle_p05", metrics.angle_p05},
                {"min_angle", metrics.min_angle},
                {"length_error", metrics.length_error},
                {"crossings", metrics.crossings},
                {"crossings_exact", metrics.crossings_exact},
                {"crossing_angle", metrics.crossing_angle},
                {"min_crossing_angle", metrics.min_crossing_angle}};
  if (extent == host::Extent::full)
    report.update({{"stress", metrics.stress},
                   {"neighbourhood", metrics.neighbourhood},
                   {"crowding", metrics.crowding},
                   {"clearance", metrics.clearance},
                   {"clearance_p01", metrics.clearance_p01}});
  if (metrics.overlapping_groups) report["overlapping_groups"] = *metrics.overlapping_groups;
  if (metrics.arcs_against_flow) report["arcs_against_flow"] = *metrics.arcs_against_flow;
  return report;
}

}  // namespace isogon::cli
