#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "host/graph/document.h"

namespace isogon::io {

using host::Attribute;
using host::Attributes;
using host::Document;
using host::Edge;
using host::equals_ignoring_case;
using host::Index;
using host::Kind;
using host::Value;
using host::Vec2d;
using host::Vertex;

inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// Takes off white space, no-break spaces included.
std::string_view trimmed(std::string_view text);
std::string lowercase(std::string_view text);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words_in_any_case);

/// Takes the next word, or the next line, off the front of `text`.
std::string_view take_word(std::string_view& text);
std::string_view take_line(std::string_view& text);

/// The whole text as a number. Infinity and NaN are numbers here, so that a caller can name them as the fault.
std::optional<double> parse_real(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

/// "#rrggbb", as 0xrrggbb.
std::optional<std::uint32_t> parse_colour(std::string_view text);

/// For formats without types: a number or a boolean if it is spelled as JSON would, and otherwise text.
Value infer_value(std::string_view text);

/// NA, NaN, n/a and the like, as R, pandas and spreadsheets write them.
bool marks_missing(std::string_view text);

/// A piece of a user's file, fit for a message: in quotes, short, and with no control characters.
std::string excerpt(std::string_view text);

/// "; they have 'a', 'b'", for the message that an attribute was not found. Empty if there are none.
std::string names_found(const Attributes& attributes);

std::string byte_size(double bytes);

/// Takes one character off the front of UTF-8.
char32_t take_character(std::string_view& text);
/// What stands for bytes that are not UTF-8, and for numbers that are no character.
inline constexpr char32_t kReplacementCharacter = 0xfffd;
void append_character(std::string& text, char32_t character);

}  // namespace isogon::io
