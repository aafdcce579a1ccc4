#include "io/text/workbook.h"

#ifdef ISOGON_HAS_XLSX
#include <fmt/format.h>
#include <zip.h>

#include <array>
#include <filesystem>
#include <memory>

#include "io/read/column_names.h"
#include "io/text/decompress.h"
#include "io/text/sheet_text.h"
#include "io/text/table.h"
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

  bool has(const std::string& part) const { return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0; }

  void parse(const std::string& part, std::string_view root, XmlHandler& handler) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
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

/// The parts that one part of the archive refers to.
class Relationships final : XmlHandler {
 public:
  struct Part {
    std::string type;  ///< Such as worksheet or chartsheet.
    std::string path;
  };

  /// An empty `owner` is the archive itself.
  Relationships(Archive& archive, const std::filesystem::path& owner) : folder_(owner.parent_path()) {
    const std::string list = (folder_ / "_rels" / (owner.filename().string() + ".rels")).string();
    if (archive.has(list)) archive.parse(list, "Relationships", *this);
  }

  std::string first_of_type(std::string_view type) const {
    const auto found = std::ranges::find_if(parts, [&](const auto& entry) { return entry.second.type == type; });
    return found != parts.end() ? found->second.path : "";
  }

  std::map<std::string, Part> parts;

 private:
  void start(const XmlTag& tag) override {
    if (tag.name() != "relationship") return;
    parts[std::string(tag["id"])] = {std::string(tag["type"].substr(tag["type"].rfind('/') + 1)),
                                     (folder_ / tag["target"]).lexically_normal().relative_path().string()};
  }
  void end(std::string_view /*name*/, std::string_view /*text*/) override {}

  std::filesystem::path folder_;
};

struct Sheet {
  std::string name;
  std::string relation;
  bool is_hidden;
};

struct SheetList final : XmlHandler {
  void start(const XmlTag& tag) override {
    if (tag.name() == "calcpr") was_never_computed = is_one_of(tag["fullCalcOnLoad"], {"1", "true"});
    if (tag.name() != "sheet") return;
    tag.for_each_attribute([&](std::string_view name, std::string_view value) {
      if (name.ends_with(":id"))
        sheets.push_back(
            {std::string(tag["name"]), std::string(value), is_one_of(tag["state"], {"hidden", "veryHidden"})});
    });
  }
  void end(std::string_view /*name*/, std::string_view /*text*/) override {}

  std::vector<Sheet> sheets;
  bool was_never_computed = false;  ///< As the programs that write formulas without working them out mark it.
};

class Workbook {
 public:
  Workbook(Source& source, const SourceOptions& options)
      : source_(source), options_(options), archive_(source, options.memory_limit()) {
    std::string path = Relationships(archive_, "").first_of_type("officeDocument");
    if (path.empty()) path = "xl/workbook.xml";
    if (!archive_.has(path) || !path.ends_with(".xml") || path.starts_with("word/") || path.starts_with("ppt/"))
      source.fail(nullptr, "the file is a zip archive, and no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
    archive_.parse(path, "workbook", list_);
    const Relationships related(archive_, path);
    parts_ = related.parts;
    std::erase_if(list_.sheets, [&](const Sheet& sheet) {
      return is_one_of(parts_[sheet.relation].type, {"chartsheet", "dialogsheet"});
    });
    std::string strings = related.first_of_type("sharedStrings");
    if (strings.empty()) strings = "xl/sharedStrings.xml";
    if (archive_.has(strings)) archive_.parse(strings, "sst", shared_);
  }

  std::string chosen_text() {
    if (!options_.sheet.empty() && !options_.lists_vertices) return text_of(sheet_asked_for());
    for (const std::string_view name : options_.lists_vertices ? kNamesForVertices : kNamesForEdges)
      for (const Sheet& sheet : list_.sheets)
        if (!sheet.is_hidden && equals_ignoring_case(trimmed(sheet.name), name)) return text_of(sheet);
    return only_likely_text();
  }

 private:
  static constexpr std::array<std::string_view, 3> kNamesForEdges{"Edges", "Links", "Connections"};
  static constexpr std::array<std::string_view, 3> kNamesForVertices{"Nodes", "Vertices", "Elements"};

  [[noreturn]] void refuse(std::string_view cause) const {
    std::string names;
    for (const Sheet& sheet : list_.sheets) names += (names.empty() ? "" : ", ") + excerpt(sheet.name);
    source_.fail(nullptr, fmt::format("{}; the sheets are {}", cause, names));
  }

  std::string text_of(const Sheet& sheet) {
    SheetText text(source_, shared_.strings, options_.memory_limit(), list_.was_never_computed);
    archive_.parse(parts_[sheet.relation].path, "worksheet", text);
    return text.take();
  }

  const Sheet& sheet_asked_for() const {
    for (const Sheet& sheet : list_.sheets)
      if (equals_ignoring_case(sheet.name, options_.sheet)) return sheet;
    const Index number = parse_integer(options_.sheet).value_or(0);
    if (number < 1 || number > std::ssize(list_.sheets))
      refuse(fmt::format("--sheet {}: there is no such sheet", options_.sheet));
    return list_.sheets[number - 1];
  }

  static bool names_ends(const std::string& text) {
    const Source sheet{"", "", text, {}, true};
    return std::ranges::any_of(Table(sheet).peek(Table::kMostTitles),
                               [](const Row& row) { return usual_end_columns(row).has_value(); });
  }

  /// Of the sheets that hold anything, the only one, or the only one whose header names the ends of edges.
  std::string only_likely_text() {
    std::vector<std::pair<const Sheet*, std::string>> filled;
    for (const Sheet& sheet : list_.sheets)
      if (std::string text = sheet.is_hidden ? "" : text_of(sheet); !trimmed(text).empty())
        filled.emplace_back(&sheet, std::move(text));
    if (filled.empty()) source_.fail(nullptr, "the workbook has no visible sheet with anything in it");
    if (filled.size() == 1) return std::move(filled[0].second);
    const auto is_unlikely = [&](const auto& each) { return names_ends(each.second) == options_.lists_vertices; };
    std::erase_if(filled, is_unlikely);
    if (filled.empty() || (filled.size() > 1 && !options_.lists_vertices))
      refuse(options_.lists_vertices ? "no sheet is called Nodes"
                                     : "it is not clear which sheet holds the edges, and --sheet picks one");
    source_.notices.push_back(source_.located(
        nullptr, fmt::format("the sheet {} is used, since none is called {}", excerpt(filled[0].first->name),
                             options_.lists_vertices ? "Nodes" : "Edges")));
    return std::move(filled[0].second);
  }

  Source& source_;
  const SourceOptions& options_;
  Archive archive_;
  SheetList list_;
  std::map<std::string, Relationships::Part> parts_;
  SharedStrings shared_;
};

}  // namespace

void take_sheet(Source& source, const SourceOptions& options) {
  source.text = Workbook(source, options).chosen_text();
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
