// JSON, as networkx, d3, graphology and Cytoscape.js write it, and records in an array or one to a line. Only one node
// or edge is in memory at a time.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/read/json_characters.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

using Json = nlohmann::json;

/// JSON's text for a value, with null for what JSON has no number for.
std::string text_of(const Json& value) {
  if (value.is_string()) {
    const auto& text = value.get_ref<const std::string&>();
    return text.substr(text.starts_with('\0') ? 1 : 0);
  }
  std::string text = value.dump();
  constexpr std::string_view kMarked = R"("\u0000)";
  for (std::size_t at = text.find(kMarked); at != std::string::npos; at = text.find(kMarked, at + 1))
    for (const JsonCharacters::Word& word : JsonCharacters::kPythonWords)
      if (text.compare(at, word.replacement.size(), word.replacement) == 0)
        text.replace(at, word.replacement.size(), "null");
  return text;
}

Kind kind_of(const Json& value) {
  if (value.is_string()) {
    const bool is_marked = value.get_ref<const std::string&>().starts_with('\0');
    return is_marked && is_one_of(text_of(value), {"NaN", "Infinity", "-Infinity"}) ? Kind::non_finite : Kind::text;
  }
  if (value.is_boolean()) return Kind::boolean;
  if (value.is_number()) return value.is_number_float() ? Kind::real : Kind::integer;
  return Kind::json;
}

class JsonReader {
 public:
  explicit JsonReader(Builder& builder) : builder_(builder) {}

  void read() {
    Json rest = parse_all();
    if (!rest.is_object()) rest = Json::object();
    is_directed_ = rest.value("directed", Json()) == true || (rest.contains("options") && rest["options"].is_object() &&
                                                              rest["options"].value("type", Json()) != "undirected");
    if (edges_wait_) {
      is_second_pass_ = true;
      parse_all();
    }
    if (builder_.options().names_ends() && !has_edges_) read_other_lists(rest);
    builder_.at(nullptr);
    refuse_other_shapes(rest);
    builder_.require_declared();
    builder_.conventions().xy_is_own_drawing = rest.value("generator", Json()) == "isogon";
    std::vector<bool>& directions = builder_.document().directed;
    for (std::size_t e = 0; e < directions.size(); ++e)
      directions[e] = own_direction_[e] ? directions[e] : is_directed_;
    for (const char* key : {"graph", "attributes"})
      if (rest.contains(key) && rest[key].is_object())
        for_each_value(rest[key], [&](const std::string& name, const Value& value) {
          if (!is_one_of(name, {"nodes", "edges", "links"})) builder_.set_graph_value(name, value);
        });
  }

 private:
  enum class List { none, nodes, edges, elements, adjacency };

  static bool is_json_lines(std::string_view text) {
    const std::string_view first = trimmed(take_line(text));
    return first.starts_with('{') && first.ends_with('}') && trimmed(text).starts_with('{');
  }

  /// Returns all that was not taken for nodes or edges.
  Json parse_all() {
    std::string_view text = builder_.source().text;
    if (!is_json_lines(trimmed(text))) return parse(text);
    // Each line is read as an element of a list that is open around it.
    list_ = List::elements;
    list_depth_ = -1;
    edges_wait_ = true;
    while (!text.empty())
      if (const std::string_view line = trimmed(take_line(text)); !line.empty()) parse(line);
    return {};
  }

  void read_other_lists(Json& rest) {
    for (Json& list : rest) {
      if (!list.is_array() || list.empty() || !list[0].is_object() || !is_edge(list[0])) continue;
      has_edges_ = true;
      for (Json& link : list) read_edge(link);
    }
  }

  Json parse(std::string_view text) {
    try {
      return Json::parse(
          JsonCharacters(text, &reached_), JsonCharacters("", &reached_),
          [this](int depth, Json::parse_event_t event, Json& value) { return on_event(depth, event, value); }, true,
          true);
    } catch (const Json::exception& error) {
      const std::string_view what = error.what();
      const std::size_t detail = what.find(" - ");
      builder_.at(reached_);
      builder_.fail(fmt::format("the JSON is not valid: {}",
                                what.substr(detail != std::string_view::npos ? detail + 3 : what.find(']') + 2, 200)));
    }
  }

  /// Returns whether the parser is to keep the value.
  bool on_event(int depth, Json::parse_event_t event, Json& value) {
    using Event = Json::parse_event_t;
    if (depth > kDeepestNesting)
      builder_.source().fail(reached_, fmt::format("values are nested past the limit of {}", kDeepestNesting));
    if (list_ == List::none) {
      if (event == Event::key && depth <= 2) (depth == 1 ? outer_key_ : inner_key_) = value.get<std::string>();
      if (event == Event::array_start) start_list(depth);
      return true;
    }
    if (event == Event::array_end && depth == list_depth_) list_ = List::none;
    if (depth != list_depth_ + 1 || event == Event::key) return true;
    if (event == Event::object_start || event == Event::array_start || event == Event::value) builder_.at(reached_);
    if (event == Event::object_start || event == Event::array_start) return true;
    const List list = list_ == List::elements ? (is_edge(value) ? List::edges : List::nodes) : list_;
    if (list == List::nodes && !is_second_pass_) read_node(value);
    if (list == List::edges && is_second_pass_ == edges_wait_) read_edge(value);
    if (list == List::adjacency && is_second_pass_) read_neighbours(value);
    return false;
  }

  /// The record's own spelling of the keys that hold the ends of an edge, if it has both.
  std::optional<std::array<std::string, 2>> end_keys(const Json& record) const {
    const auto both = [&](std::string_view source,
                          std::string_view target) -> std::optional<std::array<std::string, 2>> {
      std::array<std::string, 2> found;
      for (const auto& entry : record.items()) {
        if (equals_ignoring_case(entry.key(), source)) found[0] = entry.key();
        if (equals_ignoring_case(entry.key(), target)) found[1] = entry.key();
      }
      return found[0].empty() || found[1].empty() ? std::nullopt : std::optional(found);
    };
    const ReadOptions& options = builder_.options();
    if (!record.is_object()) return std::nullopt;
    if (options.names_ends())
      return both(options.source_column.empty() ? "source" : options.source_column,
                  options.target_column.empty() ? "target" : options.target_column);
    for (const auto& [source, target] : {std::pair{"source", "target"},
                                         {"from", "to"},
                                         {"src", "dst"},
                                         {"fromId", "toId"},
                                         {"sourceId", "targetId"},
                                         {"source_id", "target_id"}})
      if (auto found = both(source, target)) return found;
    return std::nullopt;
  }

  bool is_edge(const Json& element) const {
    if (!element.is_object()) return element.is_array();
    const Json& data = element.contains("data") ? element["data"] : element;
    if (element.contains("group") && element["group"] == "nodes") return false;
    return end_keys(data) || end_keys(element);
  }

  /// networkx lists an undirected edge at both its ends.
  void read_neighbours(Json& neighbours) {
    if (!neighbours.is_array() || adjacency_rows_ >= builder_.document().size())
      builder_.fail("'adjacency' must have one list of neighbours for each node");
    const Vertex u = adjacency_rows_++;
    for (Json& neighbour : neighbours) {
      if (!neighbour.is_object() || !neighbour.contains("id")) builder_.fail("a neighbour has no id");
      const Vertex v = builder_.vertex(text_of(neighbour["id"]));
      neighbour.erase("id");
      if (!is_directed_ && v < u) continue;
      own_direction_.push_back(false);
      set_values(builder_.add_edge(u, v, false), neighbour);
    }
  }

  void set_values(Index edge, const Json& link) {
    for_each_value(link,
                   [&](const std::string& name, const Value& value) { builder_.set_edge_value(edge, name, value); });
  }

  /// What is left of the text is all that was not taken for nodes or edges.
  void refuse_other_shapes(const Json& rest) const {
    if (!has_nodes_ && !has_edges_ && rest.contains("tree") && (rest.contains("meta") || rest.contains("version")))
      builder_.fail(
          "the file is a Nextstrain dataset, which isogon does not read; download its tree as Newick from Auspice, and "
          "join the metadata with --nodes");
    if (!has_nodes_ && !has_edges_ && rest.contains("features"))
      builder_.fail(
          "the file is GeoJSON, which isogon does not read; make a graph of it with momepy or OSMnx, and save that as "
          "GraphML");
    if (!has_nodes_ && !has_edges_ && builder_.document().edges.empty())
      builder_.fail("expected an object with 'nodes' and 'links' or 'edges'");
    for (const auto& entry : rest.items())
      if (const Json& list = entry.value();
          !has_edges_ && list.is_array() && !list.empty() && is_edge(list[0]) && entry.key() != "graph")
        builder_.fail(fmt::format(
            "the list {} looks like edges; call it 'links' or 'edges', or name its ends with --source and --target",
            excerpt(entry.key())));
    const auto is_other_list = [](const Json& value) { return value.is_array() && !value.empty(); };
    if (!has_edges_ && builder_.document().edges.empty() &&
        (may_hide_edges_ || std::ranges::any_of(rest, is_other_list)))
      builder_.fail(
          "no edges were found; --source and --target name the keys that hold their ends, and a graph without any has "
          "an empty list 'links'");
  }

  void start_list(int depth) {
    if (depth > 1 && (depth != 2 || !is_one_of(outer_key_, {"graph", "elements"}))) return;
    const std::string& key = depth == 2 ? inner_key_ : outer_key_;
    if (depth == 0 || key == "elements") list_ = List::elements;
    if (depth == 1 && key == "adjacency") list_ = List::adjacency;
    if (is_one_of(key, {"nodes", "vertices"})) list_ = List::nodes;
    if (is_one_of(key, {"links", "edges", "relationships"})) list_ = List::edges;
    list_depth_ = depth;
    has_nodes_ = has_nodes_ || list_ == List::nodes;
    has_edges_ = has_edges_ || list_ == List::edges || list_ == List::adjacency;
    edges_wait_ =
        edges_wait_ || list_ == List::elements || list_ == List::adjacency || (list_ == List::edges && !has_nodes_);
  }

  static void hoist(Json& object) {
    for (const char* key : {"data", "attributes", "position"}) {
      if (!object.contains(key) || !object[key].is_object()) continue;
      const Json inner = std::move(object[key]);
      object.erase(key);
      for (const auto& entry : inner.items()) object.emplace(entry.key(), entry.value());
    }
  }

  static std::optional<Json> take(Json& object, std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) {
      for (auto entry = object.begin(); entry != object.end(); ++entry) {
        if (!equals_ignoring_case(entry.key(), key) || entry->is_null()) continue;
        Json value = std::move(*entry);
        object.erase(entry);
        return value;
      }
    }
    return std::nullopt;
  }

  template <class Set>
  static void for_each_value(const Json& object, Set set) {
    for (const auto& entry : object.items())
      if (!entry.value().is_null()) set(entry.key(), Value{text_of(entry.value()), kind_of(entry.value())});
  }

  void read_node(Json& node) {
    if (node.is_object() && (node.contains("CXVersion") || node.contains("numberVerification")))
      builder_.fail(
          "the file is Cytoscape's CX, which isogon does not read; export the network as GraphML or Cytoscape.js");
    if (!node.is_object() && list_ == List::elements) builder_.fail("expected a node or an edge, as an object");
    if (!node.is_object()) node = Json{{"id", node}};
    has_nodes_ = true;
    for (const auto& entry : node.items())
      may_hide_edges_ = may_hide_edges_ || (entry.value().is_array() && entry.key() != "pos") ||
                        (list_ == List::elements && !node.contains("data"));
    const bool is_cytoscape = node.contains("data") && node.contains("position") && node["position"].contains("x") &&
                              node["position"].contains("y");
    const std::optional<Json> position = is_cytoscape ? take(node, {"position"}) : std::nullopt;
    std::optional<Json> id = node.contains("attributes") ? take(node, {"key"}) : std::nullopt;
    hoist(node);
    if (!id) id = take(node, {"id", "key"});
    has_numeric_ids_ = has_numeric_ids_ || (id && parse_integer(text_of(*id)));
    // d3's older files have only names, which may repeat, and refer to nodes by their place.
    if (!id && node.contains("name") && builder_.find_vertex(text_of(node["name"])) == host::kNoVertex)
      id = take(node, {"name"});
    const Vertex v = builder_.declare_vertex(id ? text_of(*id) : std::to_string(builder_.document().size()));
    if (position) {
      builder_.set_coordinate(v, true, text_of(position->at("x")));
      builder_.set_coordinate(v, false, text_of(position->at("y")));
      builder_.document().y_points_down = true;
    }
    for_each_value(node,
                   [&](const std::string& name, const Value& value) { builder_.set_vertex_value(v, name, value); });
  }

  Vertex end_of(std::optional<Json> end, std::string_view which) {
    if (end && end->is_object()) end = take(*end, {"id", "key", "index", "name"});
    if (!end)
      builder_.fail(fmt::format("the edge has no {}; --source and --target name the keys that hold the ends", which));
    if (!end->is_number_unsigned() || !has_nodes_ || has_numeric_ids_) return builder_.vertex(text_of(*end));
    if (end->get<std::uint64_t>() >= builder_.document().size())
      builder_.fail(fmt::format("the {} {} is neither an id nor the place of a node", which, end->dump()));
    return end->get<Vertex>();
  }

  void read_edge(Json& link) {
    if (link.is_array() && (link.size() == 2 || link.size() == 3))
      link = Json{{"source", link[0]}, {"target", link[1]}, {"weight", link.size() == 3 ? link[2] : Json()}};
    if (!link.is_object()) builder_.fail("an edge must be an object with a source and a target");
    hoist(link);
    const auto keys = end_keys(link);
    if (!keys && builder_.options().names_ends()) builder_.fail("the edge lacks a key that --source or --target names");
    const Vertex u = end_of(keys ? take(link, {(*keys)[0]}) : take(link, {"source", "from"}), "source");
    const Vertex v = end_of(keys ? take(link, {(*keys)[1]}) : take(link, {"target", "to"}), "target");
    const std::optional<Json> directed = take(link, {"directed"});
    const std::optional<Json> undirected = take(link, {"undirected"});
    own_direction_.push_back(directed || undirected);
    const Index edge = builder_.add_edge(u, v, directed == Json(true) || undirected == Json(false));
    link.erase("bends");
    set_values(edge, link);
  }

  Builder& builder_;
  const char* reached_ = nullptr;
  std::string outer_key_;
  std::string inner_key_;
  List list_ = List::none;
  int list_depth_ = 0;
  bool has_nodes_ = false;
  bool has_edges_ = false;
  bool has_numeric_ids_ = false;
  bool may_hide_edges_ = false;  ///< Whether what was taken for a node has a list, or is a record of no known kind.
  bool edges_wait_ = false;      ///< For a second pass, since they can be resolved only once the nodes are known.
  bool is_directed_ = false;
  Vertex adjacency_rows_ = 0;
  bool is_second_pass_ = false;
  std::vector<bool> own_direction_;
};

}  // namespace

void read_json(Builder& builder) { JsonReader(builder).read(); }

}  // namespace isogon::io
