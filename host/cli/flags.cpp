#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/cli/commands.h"

namespace isogon::cli {
namespace {

using host::Option;
using host::OptionGroup;

const char* heading_of(OptionGroup group) {
  constexpr std::array kHeadings{"Input", "Layout", "Effort", "Pictures and tables", "Machine"};
  return kHeadings[static_cast<std::size_t>(group)];
}

std::string help_of(const Option& option) {
  const auto default_text = []<class T>(const T& value) -> std::string {
    if constexpr (std::is_same_v<T, std::monostate> || std::is_same_v<T, bool>) {
      return "";
    } else {
      return fmt::to_string(value);
    }
  };
  std::string help(option.help);
  if (option.name == "from") return fmt::format("{}: {}", help, fmt::join(io::input_formats(), ", "));
  const std::string usual = std::visit(default_text, option.default_value());
  return usual.empty() || help.ends_with(')') ? help : fmt::format("{} (default: {})", help, usual);
}

}  // namespace

CLI::Validator within(double least, double most) {
  return {[=](const std::string& text) {
            const double value = io::parse_real(text).value_or(host::kMissing);
            return value >= least && value <= most
                       ? ""
                       : fmt::format("'{}' is not a number from {:g} to {:g}", text, least, most);
          },
          ""};
}

void add_flag(CLI::App& command, Job& job, std::string_view name) {
  const Option& option = *host::find_option(name);
  const std::string flag = fmt::format("--{}", name);
  const host::OptionField field = option.field(job);
  // CLI11 would read 010 as octal, and -1 as a huge unsigned number, so the table reads the text.
  const auto store = [&option, &job, flag](const std::string& text) {
    if (!option.set(job, text) || !option.is_in_range(job))
      throw CLI::ValidationError(flag, fmt::format("'{}' is not {}", text, option.what_it_takes()));
  };
  CLI::Option* added = std::holds_alternative<bool*>(field)
                           ? command.add_flag(flag, *std::get<bool*>(field), help_of(option))
                           : command.add_option_function<std::string>(flag, store, help_of(option))
                                 ->type_name(std::string(option.value_name));
  added->group(heading_of(option.group));
  if (name == "from") added->transform(CLI::IsMember(io::input_formats(), CLI::ignore_case).description(""));
  if (name == "max-memory") added->transform(CLI::AsSizeValue(true).description(""));
}

void add_flags(CLI::App& command, Job& job, std::initializer_list<OptionGroup> groups) {
  for (const Option& option : host::option_table())
    if (std::ranges::count(groups, option.group) > 0) add_flag(command, job, option.name);
}

void add_output_flags(CLI::App& command, Job& job) {
  command
      .add_option("-o,--output", job.outputs,
                  fmt::format("May repeat; the extension picks the format: {}", fmt::join(io::output_formats(), ", ")))
      ->allow_extra_args(false)
      ->type_name("FILE");
  command.add_option("--to", job.write.format, "The format for standard output (default: csv)")
      ->check(CLI::IsMember(io::output_formats()).description(""))
      ->type_name("FORMAT");
  command.add_flag("-q,--quiet", job.quiet, "Print only errors and warnings");
}

}  // namespace isogon::cli
