#include "io/read/values.h"

#include <fmt/format.h>

namespace isogon::io {

double checked_coordinate(const Source& source, const char* where, std::string_view text, std::optional<double> value) {
  if (!value || !std::isfinite(*value))
    source.fail(where, fmt::format("the coordinate {} is not a finite number", excerpt(text)));
  if (std::abs(*value) > kLargestMagnitude)
    source.fail(where, fmt::format("the coordinate {} is past the limit of 1e100", excerpt(text)));
  return *value;
}

Vec2d point_in(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [](char c) { return std::string_view(",[]()!").find(c) != std::string_view::npos; }, ' ');
  std::string_view words = spaced;
  const double x = parse_real(take_word(words)).value_or(host::kMissing);
  return {x, parse_real(take_word(words)).value_or(host::kMissing)};
}

Value number_value(std::string_view text, std::string& storage) {
  const Value inferred = infer_value(text);
  const std::optional<double> number = inferred.kind == Kind::text ? parse_real(text) : std::nullopt;
  if (!number) return marks_missing(text) || text.empty() ? Value{text, Kind::maybe_missing} : inferred;
  if (std::isnan(*number)) return {"NaN", Kind::non_finite};
  if (std::isinf(*number)) return {*number > 0 ? "Infinity" : "-Infinity", Kind::non_finite};
  storage = fmt::format("{}", *number);
  return infer_value(storage);
}

Value typed_value(std::string_view text, std::string_view type, std::string& storage) {
  if (is_one_of(type, {"int", "integer", "long", "short", "byte"})) return number_value(trimmed(text), storage);
  if (is_one_of(type, {"float", "double"})) {
    const Value number = number_value(trimmed(text), storage);
    return {number.text, number.kind == Kind::integer ? Kind::real : number.kind};
  }
  if (type == "boolean" && is_one_of(trimmed(text), {"true", "1"})) return {"true", Kind::boolean};
  if (type == "boolean" && is_one_of(trimmed(text), {"false", "0"})) return {"false", Kind::boolean};
  return {text};
}

}  // namespace isogon::io
