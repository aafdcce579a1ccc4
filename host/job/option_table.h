// Every option of a job, declared once. The command, manifests, fingerprints, records and Python all walk this table.
#pragma once

#include <variant>

#include "host/job/files.h"

namespace isogon::host {

enum class OptionGroup { input, layout, effort, style, machine };

/// What an option can change.
enum class Effect {
  drawing,  ///< Directly. It is in a checkpoint's fingerprint, and in a batch's.
  files,    ///< What is read or written, or when the work stops. It is in a batch's fingerprint.
  none,
};

/// The type of an option is that of its field, and its default is the value that the field starts with.
using OptionField = std::variant<bool*, int*, std::optional<int>*, std::uint64_t*, double*, std::optional<double>*,
                                 std::string*, Preset*, Model*, Flow*, Backend*, io::Header*, io::Keep*>;

/// A value in the types that JSON has. A choice is its name.
using OptionValue = std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string>;

struct Option {
  std::string_view name;  ///< Its flag, without the dashes.
  OptionGroup group;
  Effect effect;
  OptionField (*field)(Job&);
  std::string_view
      value_name;  ///< For the help. That of a choice is the names of its values, in order, with | between.
  std::string_view help;
  double least = 0;  ///< Of a number. Its default is always allowed.
  double most = 0;

  OptionValue value_in(const Job& job) const;
  OptionValue default_value() const { return value_in(Job()); }
  /// False if the text is not a value of its type. It does not check the range.
  bool set(Job& job, std::string_view text) const;
  bool is_in_range(const Job& job) const;
  /// Such as "a whole number from 1 to 1000", or "one of auto, yes, no".
  std::string what_it_takes() const;
  bool is_choice() const;
};

std::span<const Option> option_table();

/// Null if there is none.
const Option* find_option(std::string_view name);

/// Throws Error for a value out of range, or for options that do not go together.
void validate(const Job& job);
void validate(const Options& options);

}  // namespace isogon::host
