// GML, with positions in graphics. Its ids are numbers, so other ids go into `name`, and into `label` if that is free.
#include <nlohmann/json.hpp>

#include "io/write/graph_parts.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

std::string gml_key(std::string_view name) {
  std::string key(name);
  std::replace_if(
      key.begin(), key.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
  return key.empty() || !is_letter(key[0]) ? "a" + key : key;
}

std::string gml_string(std::string_view text) {
  std::string escaped = "\"";
  while (!text.empty()) {
    const char32_t character = take_character(text);
    const bool is_plain = character >= ' ' && character < 0x7f && character != '"' && character != '&' &&
                          (character != '\\' || !text.empty());  // Cytoscape would take the quote for escaped.
    escaped += is_plain ? std::string(1, static_cast<char>(character))
                        : fmt::format("&#{};", static_cast<std::uint32_t>(character));
  }
  return escaped + '"';
}

/// A real must have a point.
std::string gml_real(std::string text) {
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find_first_of("eE"), text.size()), ".0");
  return text;
}

/// GML's integers have 32 bits. A larger one is written as a real, or as text where that would round it.
std::string gml_integer(std::string_view text) {
  constexpr Index kLargestExact = Index{1} << 53;
  const Index number = parse_integer(text).value_or(kLargestExact + 1);
  if (std::in_range<std::int32_t>(number)) return std::string(text);
  return number >= -kLargestExact && number <= kLargestExact ? gml_real(std::string(text)) : gml_string(text);
}

std::string gml_value(const Value& value) {
  switch (value.kind) {
    case Kind::integer: return gml_integer(value.text);
    case Kind::real: return gml_real(std::string(value.text));
    case Kind::boolean: return value.text == "true" ? "1" : "0";
    case Kind::non_finite: return value.text == "NaN" ? "NAN" : (value.text.starts_with('-') ? "-INF" : "+INF");
    default: return gml_string(value.text);
  }
}

/// The values of one owner. Each is under the keys that lead to it, joined by dots, as the reader names them.
class GmlList {
 public:
  void add(std::string path, std::string text) { entries_.emplace_back(std::move(path), std::move(text)); }

  void add_point(const std::string& path, const Vec2d& at) {
    add(path + ".x", gml_real(fmt::to_string(at.x)));
    add(path + ".y", gml_real(fmt::to_string(at.y)));
  }

  /// A list of several plain values is written as a key that repeats.
  void add_values(const Columns& columns, Index owner) {
    columns.for_each(owner, [&](std::size_t column, const Value& value) {
      const nlohmann::json list =
          value.kind == Kind::json ? nlohmann::json::parse(value.text, nullptr, false) : nlohmann::json();
      if (!list.is_array() || list.size() < 2 ||
          !std::all_of(list.begin(), list.end(), [](const auto& item) { return item.is_primitive(); }))
        return add(columns.name(column), gml_value(value));
      for (const nlohmann::json& item : list)
        add(columns.name(column), item.is_string() ? gml_string(item.get<std::string>())
                                                   : (item.is_null() ? "NAN" : gml_value(infer_value(item.dump()))));
    });
  }

  std::string text(std::string_view indent) { return nested(entries_, 0, indent, "\n"); }

 private:
  using Entry = std::pair<std::string, std::string>;

  static std::string nested(std::span<Entry> entries, std::size_t known, std::string_view before,
                            std::string_view after) {
    std::string text;
    while (!entries.empty()) {
      const std::size_t dot = entries[0].first.find('.', known);
      const std::string path = entries[0].first.substr(0, dot == std::string::npos ? dot : dot + 1);
      const std::string key = path.substr(known, path.find_first_of(".#", known) - known);
      std::size_t taken = 1;
      if (dot == std::string::npos) {
        text += fmt::format("{}{} {}{}", before, key, entries[0].second, after);
      } else {
        taken = std::stable_partition(entries.begin(), entries.end(),
                                      [&](const Entry& entry) { return entry.first.starts_with(path); }) -
                entries.begin();
        text += fmt::format("{}{} [ {}]{}", before, key, nested(entries.first(taken), path.size(), "", " "), after);
      }
      entries = entries.subspan(taken);
    }
    return text;
  }

  std::vector<Entry> entries_;
};

/// In a file that came as GML, a name's dots and counts stand for its lists.
std::string gml_path(std::string_view name) {
  std::string path;
  for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.')) {
    const std::size_t count = std::min(name.find('#'), dot);
    path.append(gml_key(name.substr(0, count))).append(name.substr(count, dot + 1 - count));
    name.remove_prefix(dot + 1);
  }
  return path + gml_key(name);
}

double typical_gml_box(const Document& document) {
  double sum = 0;
  double count = 0;
  for (const std::string_view side : {"graphics.w", "graphics.h"})
    if (const Attribute* sizes = document.format == "gml" ? find_attribute(document.vertex_attributes, side) : nullptr)
      for (Vertex v = 0; v < document.size(); ++v)
        if (const double size = parse_real(sizes->of(v).value_or(Value{}).text).value_or(0); size > 0) {
          sum += size;
          ++count;
        }
  return count > 0 ? sum / count : 0;
}

bool has_gml_ids(const Document& document) {
  for (Vertex v = 0; v < document.size(); ++v) {
    const Index number = parse_integer(document.ids[v]).value_or(-1);
    if (number < 0 || number > std::numeric_limits<std::int32_t>::max() || fmt::to_string(number) != document.ids[v])
      return false;
  }
  return true;
}

}  // namespace

void write_gml(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const bool directed = any_directed(document);
  const bool keeps_ids = has_gml_ids(document);
  const auto id_of = [&](Vertex v) { return keeps_ids ? std::string(document.ids[v]) : fmt::to_string(v); };
  const auto respell = document.format == "gml" ? gml_path : gml_key;
  const double scale = room_for_boxes(product, typical_gml_box(document));
  GmlList about_graph;
  about_graph.add_values(
      Columns(product, document.graph_attributes, {"directed", "multigraph", "node", "edge"}, respell), 0);
  out.print("{}graph [\n  directed {:d}\n{}{}", OwnMarkup(product, "gml").of_file("credit"), directed,
            has_parallel_edges(document) ? "  multigraph 1\n" : "", about_graph.text("  "));
  const Columns vertex_columns(product, document.vertex_attributes,
                               {"id", "graphics", "graphics.x", "graphics.y", keeps_ids ? "id" : "name"}, respell);
  const auto labels = std::ranges::find(document.vertex_attributes, "label", &Attribute::name);
  for (Vertex v = 0; v < document.size(); ++v) {
    GmlList node;
    if (!keeps_ids) node.add("name", gml_string(document.ids[v]));
    if (labels == document.vertex_attributes.end() || !labels->of(v)) node.add("label", gml_string(document.ids[v]));
    node.add_values(vertex_columns, v);
    node.add_point("graphics", product.drawing.positions[v] * scale);
    out.print("  node [\n    id {}\n{}  ]\n", id_of(v), node.text("    "));
  }
  const Columns edge_columns(product, document.edge_attributes, {"source", "target", "directed", "graphics"}, respell);
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    GmlList list;
    if (directed && !document.directed[e]) list.add("directed", "0");
    list.add_values(edge_columns, e);
    if (const std::span<const Vec2d> bends = product.drawing.bends_of(product.graph, edge); !bends.empty()) {
      host::Positions line{product.drawing.positions[edge.u]};
      line.insert(line.end(), bends.begin(), bends.end());
      line.push_back(product.drawing.positions[edge.v]);
      for (std::size_t i = 0; i < line.size(); ++i)
        list.add_point(fmt::format("graphics.Line.point#{}", i), line[i] * scale);
    }
    out.print("  edge [\n    source {}\n    target {}\n{}  ]\n", id_of(edge.u), id_of(edge.v), list.text("    "));
  }
  out.write("]\n");
}

}  // namespace isogon::io
