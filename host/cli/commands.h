// Each subcommand adds itself to the parser, with a callback that does its work and throws if that fails.
#pragma once

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#if __has_include(<CLI/ExtraValidators.hpp>)  // CLI11 2.6 moved some validators there.
#include <CLI/ExtraValidators.hpp>
#endif

#include "host/cli/console.h"
#include "host/job/option_table.h"

namespace isogon::cli {

void add_layout(CLI::App& app);
void add_draw(CLI::App& app);
void add_metrics(CLI::App& app);
void add_info(CLI::App& app);
void add_mma(CLI::App& app);
void add_batch(CLI::App& app);
void add_status(CLI::App& app);
void add_devices(CLI::App& app);
void add_selftest(CLI::App& app);

/// Flags from the table of options. `job` must outlive the parser.
using host::OptionGroup;
void add_flags(CLI::App& command, Job& job, std::initializer_list<OptionGroup> groups);
void add_flag(CLI::App& command, Job& job, std::string_view name);

void add_output_flags(CLI::App& command, Job& job);

/// A number in a range, which unlike CLI::Range is not passed by NaN.
CLI::Validator within(double least, double most);

}  // namespace isogon::cli
