#include "io/text/workbook.h"

#ifdef ISOGON_HAS_XLSX
#include <fmt/format.h>
#include <zip.h>

#include <memory>

#include "io/text/decompress.h"
#include "io/text/xml.h"

namespace isogon::io {
namespace {

class Archive {
 public:
  Archive(const Source& source, std::uint64_t memory_limit) : source_(source), memory_limit_(memory_limit) {
    zip_source_t* bytes = zip_source_buffer_create(source.text.data(), source.text.size(), 0, nullptr);
    if (bytes == nullptr) throw std::bad_alloc();
    archive_.reset(zip_open_from_source(bytes, ZIP_RDONLY, nullptr));
    if (archive_) return;
    zip_source_free(bytes);
    source.fail(nullptr, "the zip archive or workbook is truncated or damaged");
  }

  bool has(const std::string& part) const { return zip_name_locate(archive_.get(), part.c_str(), 0) >= 0; }

  void parse(const std::string& part, std::string_view root, XmlHandler& handler) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen(archive_.get(), part.c_str(), 0),
                                                                  zip_fclose);
    Source content{fmt::format("{} ({})", source_.name, part), "xml", {}, {}};
    std::vector<char> piece(1 << 16);
    for (zip_int64_t size = 1; size > 0;) {
      size = file ? zip_fread(file.get(), piece.data(), piece.size()) : -1;
      if (size < 0) source_.fail(nullptr, fmt::format("the workbook's part {} is missing or damaged", excerpt(part)));
      check_expansion(source_, expanded_ += size, memory_limit_);
      content.text.append(piece.data(), size);
    }
    Cursor cursor(content);
    parse_xml(cursor, root, handler);
  }

 private:
  const Source& source_;
  std::uint64_t memory_limit_;
  std::uint64_t expanded_ = 0;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
};

/// The visible sheets, from the workbook's list of them and then its list of parts.
struct SheetList final : XmlHandler {
  struct Sheet {
    std::string name;
    std::string relation;
  };

  void start(const XmlTag& tag) override {
    if (tag.name() == "relationship") {
      const std::string target(tag["target"]);
      parts[std::string(tag["id"])] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    if (tag.name() != "sheet" || is_one_of(tag["state"], {"hidden", "veryHidden"})) return;
    tag.for_each_attribute([&](std::string_view name, std::string_view value) {
      if (name.ends_with(":id")) sheets.push_back({std::string(tag["name"]), std::string(value)});
    });
  }
  void end(std::string_view /*name*/, std::string_view /*text*/) override {}

  std::vector<Sheet> sheets;
  std::map<std::string, std::string> parts;
};

struct SharedStrings final : XmlHandler {
  void start(const XmlTag& tag) override { in_phonetic_guide = in_phonetic_guide || tag.name() == "rph"; }
  void end(std::string_view name, std::string_view text) override {
    if (name == "t" && !in_phonetic_guide) current += text;
    if (name == "rph") in_phonetic_guide = false;
    if (name != "si") return;
    strings.push_back(current);
    current.clear();
  }

  host::TextColumn strings;
  std::string current;
  bool in_phonetic_guide = false;
};

class SheetText final : public XmlHandler {
 public:
  SheetText(const Source& source, const host::TextColumn& strings, std::uint64_t memory_limit)
      : source_(source), strings_(strings), memory_limit_(memory_limit) {}

  void start(const XmlTag& tag) override {
    if (tag.name() == "row") start_row(parse_integer(tag["r"]).value_or(row_ + 1));
    if (tag.name() != "c") return;
    type_ = tag["t"];
    value_.clear();
    is_uncomputed_ = false;
    Index column = 0;
    for (const char c : tag["r"].substr(0, 3))
      if (c >= 'A' && c <= 'Z') column = 26 * column + (c - 'A' + 1);
    column = std::max(column, column_ + 1);
    text_.append(column - std::max<Index>(column_, 1), '\t');
    column_ = column;
  }

  void end(std::string_view name, std::string_view text) override {
    if (name == "f") is_uncomputed_ = type_ != "str";
    if (name == "v" || name == "t") value_ += text;
    if (name == "c") end_cell();
  }

  std::string take() { return std::move(text_); }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    source_.fail(nullptr, fmt::format("row {}, column {}: {}", row_, column_, cause));
  }

  void start_row(Index row) {
    constexpr Index kLastRow = 1 << 20;
    if (row <= row_ || row > kLastRow) fail("the next row's number is out of order or past Excel's limit");
    text_.append(row - std::max<Index>(row_, 1), '\n');
    row_ = row;
    column_ = 0;
  }

  void end_cell() {
    if (is_uncomputed_ && value_.empty()) fail("a formula has no saved result; open the workbook, and save it again");
    if (type_ == "s") {
      const Index place = parse_integer(value_).value_or(-1);
      if (place < 0 || place >= strings_.size()) fail("the cell's text is missing from the workbook");
      value_ = strings_[place];
    } else if (type_ == "b") {
      value_ = value_ == "1" ? "true" : "false";
    } else if (const std::optional<double> number = parse_real(value_);
               number && (type_.empty() || type_ == "n") && !parse_integer(value_)) {
      value_ = fmt::to_string(*number);
    }
    if (value_.find_first_of("\t\n\r\"") == std::string::npos) {
      text_ += value_;
    } else {
      text_.push_back('"');
      for (const char c : value_) text_.append(c == '"' ? 2 : 1, c);
      text_.push_back('"');
    }
    check_expansion(source_, text_.size(), memory_limit_);
  }

  const Source& source_;
  const host::TextColumn& strings_;
  std::uint64_t memory_limit_;
  std::string text_;
  Index row_ = 0;
  Index column_ = 0;
  std::string type_;
  std::string value_;
  bool is_uncomputed_ = false;
};

std::string sheet_text(Source& source, const SourceOptions& options) {
  Archive archive(source, options.memory_limit());
  if (!archive.has("xl/workbook.xml"))
    source.fail(nullptr, "the file is a zip archive, and no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
  SheetList list;
  archive.parse("xl/workbook.xml", "workbook", list);
  archive.parse("xl/_rels/workbook.xml.rels", "Relationships", list);
  if (list.sheets.empty()) source.fail(nullptr, "the workbook has no visible sheet");
  auto sheet = std::ranges::find_if(list.sheets, [&](const SheetList::Sheet& each) {
    return options.lists_vertices ? is_one_of(each.name, {"nodes", "vertices", "elements"})
                                  : is_one_of(each.name, {"edges", "links", "connections"});
  });
  if (sheet == list.sheets.end()) {
    sheet = list.sheets.begin();
    if (list.sheets.size() > 1)
      source.notices.push_back(source.located(
          nullptr, fmt::format("of {} sheets the first is used, {}, since none is called {}", list.sheets.size(),
                               excerpt(sheet->name), options.lists_vertices ? "Nodes" : "Edges")));
  }
  SharedStrings shared;
  if (archive.has("xl/sharedStrings.xml")) archive.parse("xl/sharedStrings.xml", "sst", shared);
  SheetText text(source, shared.strings, options.memory_limit());
  archive.parse(list.parts[sheet->relation], "worksheet", text);
  return text.take();
}

}  // namespace

void take_sheet(Source& source, const SourceOptions& options) {
  source.text = sheet_text(source, options);
  source.is_sheet = true;
}

}  // namespace isogon::io

#else

void isogon::io::take_sheet(Source& source, const SourceOptions& /*options*/) {
  source.fail(nullptr,
              "the file is a zip archive or a workbook, and this build has no libzip; unpack "
              "it, or save it as CSV");
}

#endif
