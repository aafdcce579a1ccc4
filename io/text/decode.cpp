#include "io/text/decode.h"

#include <fmt/format.h>
#include <iconv.h>
#include <utf8.h>

#include <array>
#include <cstring>
#include <memory>

namespace isogon::io {
namespace {

using namespace std::string_view_literals;

std::string marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xef\xbb\xbf")) return "UTF-8";
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes.size() >= 4 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return "";
}

std::string declared_encoding(std::string_view bytes) {
  const std::string_view start = trimmed(bytes.substr(0, 300));
  const std::string_view declaration = start.substr(0, start.find("?>"));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!start.starts_with("<?xml") || open == std::string_view::npos) return "";
  const std::string_view name = declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1);
  // A declaration that can be read as single bytes is not in UTF-16, whatever it says.
  return is_one_of(name, {"utf-16", "utf-16le", "utf-16be", "unicode"}) ? "" : std::string(name);
}

void convert(Source& source, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    source.fail(nullptr, fmt::format("unknown encoding {}; `iconv -l` lists the names", excerpt(encoding)));
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, decltype(&iconv_close)> cleanup(converter, iconv_close);
  std::string bytes = std::move(source.text);
  source.text.clear();
  char* input = bytes.data();
  std::size_t left = bytes.size();
  std::array<char, 16384> piece{};
  while (left > 0) {
    char* output = piece.data();
    std::size_t room = piece.size();
    const bool stuck =
        iconv(converter, &input, &left, &output, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    source.text.append(piece.data(), output);
    if (stuck)
      source.fail(source.text.data() + source.text.size(),
                  fmt::format("the text is not valid {}; name its encoding with --encoding", encoding));
  }
}

/// As DOT does, with charset=latin1.
bool declares_latin1(std::string_view text) {
  constexpr std::string_view kKey = "charset";
  const std::size_t key = text.find(kKey);
  const std::size_t value = key == std::string_view::npos ? key : text.find_first_not_of(" \t=\"", key + kKey.size());
  if (value == std::string_view::npos) return false;
  return is_one_of(text.substr(value, text.find_first_of(" \t\r\n\",;]}", value) - value),
                   {"latin1", "latin-1", "l1", "iso-8859-1", "iso_8859-1", "iso8859-1"});
}

bool has_utf8_letters(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i)
    if (static_cast<unsigned char>(text[i]) >= 0xc2 && valid_utf8_size(text.substr(i, 4)) > 0) return true;
  return false;
}

void normalise_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    // CR CR LF is what Windows makes of a CRLF written in text mode.
    const bool is_redundant = text[i] == '\r' && (text[i + 1] == '\n' || (text[i + 1] == '\r' && text[i + 2] == '\n'));
    if (!is_redundant) text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::size_t valid_utf8_size(std::string_view text) {
  // Most input is ASCII throughout, which is far quicker to check a word at a time.
  std::size_t plain = 0;
  for (std::uint64_t word = 0; plain + sizeof word <= text.size(); plain += sizeof word) {
    std::memcpy(&word, text.data() + plain, sizeof word);
    if ((word & 0x8080808080808080ULL) != 0) break;
  }
  return utf8::find_invalid(text.begin() + plain, text.end()) - text.begin();
}

void decode(Source& source, std::string encoding) {
  std::string& text = source.text;
  if (const std::string marked = marked_encoding(text); !marked.empty()) encoding = marked;
  if (encoding.empty()) encoding = declared_encoding(text);
  const auto refuse_binary = [&] {
    if (const std::size_t nul = text.find('\0'); nul != std::string::npos)
      source.fail(&text[nul], "a NUL byte: this is not a text file");
  };
  if (!encoding.empty()) convert(source, encoding);
  refuse_binary();
  if (const std::size_t valid = valid_utf8_size(text); valid < text.size()) {
    if (has_utf8_letters(text))
      source.fail(&text[valid],
                  "the text is not UTF-8 here, though some of it is; mend it, or name its encoding with --encoding");
    if (!declares_latin1(text))
      source.notices.push_back(
          source.located(&text[valid], "the text is not UTF-8, and is read as Windows-1252; --encoding names another"));
    convert(source, "WINDOWS-1252");
  }
  while (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  if (text.ends_with('\x1a')) text.pop_back();
  normalise_line_ends(text);
}

}  // namespace isogon::io
