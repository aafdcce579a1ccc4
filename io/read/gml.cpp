// GML: nested lists of keys and values.
#include <fmt/format.h>

#include <charconv>

#include "io/read/readers.h"
#include "io/text/escape.h"

namespace isogon::io {
namespace {

char32_t entity_character(std::string_view name) {
  for (const auto& [known, character] :
       {std::pair{"quot", U'"'}, {"amp", U'&'}, {"lt", U'<'}, {"gt", U'>'}, {"apos", U'\''}})
    if (name == known) return character;
  if (!name.starts_with('#')) return 0;
  const bool is_hex = name.starts_with("#x");
  std::uint32_t code = 0;
  const auto [end, error] =
      std::from_chars(name.data() + (is_hex ? 2 : 1), name.data() + name.size(), code, is_hex ? 16 : 10);
  const bool is_valid =
      error == std::errc() && end == name.data() + name.size() && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return is_valid ? code : 0;
}

std::string without_entities(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const char32_t character = end == std::string_view::npos ? 0 : entity_character(text.substr(1, end - 1));
    character != 0 ? append_character(plain, character) : plain.push_back(text[0]);
    text.remove_prefix(character != 0 ? end + 1 : 1);
  }
  return plain;
}

class GmlReader {
 public:
  explicit GmlReader(Builder& builder) : builder_(builder), rest_(builder.source().text) {}

  void read() {
    int graphs = 0;
    for (std::string_view key = token(); !key.empty(); key = token()) {
      const std::string_view value = value_of(key);
      if (is_one_of(key, {"creator", "version"}) && value != "[" && graphs == 0) read_credit(key, value);
      if (value != "[") continue;
      if (equals_ignoring_case(key, "graph") && ++graphs == 1) {
        read_first_graph();
      } else {
        flatten("", 1);
      }
    }
    builder_.at(nullptr);
    if (graphs == 0) builder_.fail("there is no 'graph [ ... ]' in this GML file");
    if (graphs > 1) builder_.notice(fmt::format("the file holds {} graphs; the first is used", graphs));
  }

 private:
  /// A value, under the keys that lead to it joined by dots. A list's key that repeats has its count after a #.
  struct Field {
    std::string key;
    std::string text;
    Kind kind;
    const char* where;
  };

  /// yEd and Cytoscape count y downward, and the line that names them says so to the next reader too.
  void read_credit(std::string_view key, std::string_view value) {
    const std::string name = lowercase(value);
    if (name == "\"y\"" || name.starts_with("\"yfiles") || name.starts_with("\"cytoscape"))
      builder_.document().y_points_down = true;
    if (builder_.document().y_points_down)
      builder_.document().native.of_file["credit"] += fmt::format("{} {}\n", key, value);
  }

  std::string_view token() {
    while (!rest_.empty() && (is_space(rest_[0]) || rest_[0] == '#'))
      rest_[0] == '#' ? void(take_line(rest_)) : rest_.remove_prefix(1);
    if (rest_.empty()) return {};
    builder_.at(rest_.data());
    std::size_t size = 1;
    if (rest_[0] == '"') {
      size = rest_.find('"', 1) + 1;
      if (size == 0) builder_.fail("a quotation mark is never closed");
    } else if (rest_[0] != '[' && rest_[0] != ']') {
      while (size < rest_.size() && !is_space(rest_[size]) && rest_[size] != '[' && rest_[size] != ']' &&
             rest_[size] != '"')
        ++size;
    }
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view value_of(std::string_view key) {
    if (key.empty()) builder_.fail("the file ends inside a list: a ']' is missing");
    if (!is_letter(key[0]) && key[0] != '_') builder_.fail(fmt::format("expected a key, but found {}", excerpt(key)));
    const std::string_view value = token();
    if (value.empty() || value == "]") builder_.fail(fmt::format("the key {} has no value", excerpt(key)));
    return value;
  }

  static Field field(std::string key, std::string_view value) {
    if (value.starts_with('"'))
      return {std::move(key), without_entities(value.substr(1, value.size() - 2)), Kind::text, value.data()};
    std::string storage;
    const Value number = number_value(value, storage);
    return {std::move(key), std::string(number.text), number.kind, value.data()};
  }

  void flatten(const std::string& prefix, int depth) {
    if (depth == 1) fields_.clear();
    if (depth > kDeepestNesting || prefix.size() > 4096)
      builder_.fail(fmt::format("lists are nested past the limit of {}", kDeepestNesting));
    std::map<std::string_view, int> lists;
    std::map<std::string_view, std::size_t> places;
    for (std::string_view key = token(); key != "]"; key = token()) {
      const std::string_view value = value_of(key);
      if (value == "[") {
        flatten(prefix + list_key(key, ++lists[key]), depth + 1);
      } else if (const auto [place, is_new] = places.emplace(key, fields_.size()); is_new) {
        fields_.push_back(field(prefix + std::string(key), value));
      } else {
        append(fields_[place->second], field("", value));
      }
    }
  }

  static std::string list_key(std::string_view key, int count) {
    return count > 1 ? fmt::format("{}#{}.", key, count) : fmt::format("{}.", key);
  }

  /// The values of a key that repeats are a list.
  static void append(Field& list, const Field& next) {
    const auto json = [](const Field& each) {
      if (each.kind == Kind::non_finite) return std::string("null");
      return each.kind == Kind::integer || each.kind == Kind::real ? each.text : json_string(each.text);
    };
    if (list.kind != Kind::json) list.text = "[" + json(list) + "]";
    list.kind = Kind::json;
    list.text.insert(list.text.size() - 1, "," + json(next));
  }

  std::string take_field(std::string_view key, std::string_view of_what) {
    const auto found =
        std::ranges::find_if(fields_, [&](const Field& each) { return equals_ignoring_case(each.key, key); });
    if (found == fields_.end()) builder_.fail(fmt::format("the {} has no {}", of_what, key));
    std::string text = std::move(found->text);
    fields_.erase(found);
    return text;
  }

  void read_node() {
    const Vertex v = builder_.declare_vertex(take_field("id", "node"));
    for (const Field& each : fields_) {
      builder_.at(each.where);
      const bool is_position =
          is_one_of(each.key, {"graphics.x", "graphics.y", "graphics.center.x", "graphics.center.y"});
      if (lowercase(each.key).starts_with("labelgraphics.")) builder_.document().y_points_down = true;
      if (!is_position) builder_.set_vertex_value(v, each.key, {each.text, each.kind});
      if (is_position && each.kind != Kind::non_finite)
        builder_.set_coordinate(v, lowercase(each.key).ends_with('x'), each.text);
    }
  }

  void read_edge() {
    const Vertex u = builder_.vertex(take_field("source", "edge"));
    const Index edge = builder_.add_edge(u, builder_.vertex(take_field("target", "edge")), false);
    for (const Field& each : fields_) {
      builder_.at(each.where);
      if (each.key == "directed") {
        own_directions_.emplace_back(edge, each.text == "1");
      } else if (!lowercase(each.key).starts_with("graphics.line.")) {
        builder_.set_edge_value(edge, each.key, {each.text, each.kind});
      }
    }
  }

  void read_first_graph() {
    bool directed = false;
    std::map<std::string_view, int> lists;
    for (std::string_view key = token(); key != "]"; key = token()) {
      const std::string_view value = value_of(key);
      if (value == "[") {
        const bool is_of_graph = !is_one_of(key, {"node", "edge"});
        flatten(is_of_graph ? list_key(key, ++lists[key]) : "", 1);
        builder_.at(key.data());
        if (equals_ignoring_case(key, "node")) read_node();
        if (equals_ignoring_case(key, "edge")) read_edge();
        if (is_of_graph)
          for (const Field& each : fields_) builder_.set_graph_value(each.key, {each.text, each.kind});
      } else if (const Field own = field(std::string(key), value); equals_ignoring_case(key, "directed")) {
        directed = own.text == "1";
      } else if (key != "multigraph") {
        builder_.set_graph_value(key, {own.text, own.kind});
      }
    }
    builder_.require_declared();
    std::vector<bool>& directions = builder_.document().directed;
    directions.assign(directions.size(), directed);
    for (const auto& [edge, is_directed] : own_directions_) directions[edge] = is_directed;
  }

  Builder& builder_;
  std::string_view rest_;
  std::vector<Field> fields_;
  std::vector<std::pair<Index, bool>> own_directions_;
};

}  // namespace

void read_gml(Builder& builder) { GmlReader(builder).read(); }

}  // namespace isogon::io
