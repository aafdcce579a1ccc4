// Node-link JSON, as networkx, d3, graphology and Cytoscape.js write it. Only one node or edge is in memory at a time.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/read/readers.h"

namespace isogon::io {
namespace {

using Json = nlohmann::json;

/// Lets the reader see how far the parser has come.
struct WatchedIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;
  const char* at;
  const char** reached;

  reference operator*() const { return *at; }
  WatchedIterator& operator++() {
    *reached = at++;
    return *this;
  }
  bool operator==(const WatchedIterator& other) const { return at == other.at; }
};

std::string text_of(const Json& value) { return value.is_string() ? value.get<std::string>() : value.dump(); }

Kind kind_of(const Json& value) {
  if (value.is_string()) return Kind::text;
  if (value.is_boolean()) return Kind::boolean;
  if (value.is_number()) return value.is_number_float() ? Kind::real : Kind::integer;
  return Kind::json;
}

class JsonReader {
 public:
  explicit JsonReader(Builder& builder) : builder_(builder) {}

  void read() {
    Json rest = parse();
    // Edges can be resolved only once the nodes are known.
    if (edges_came_first_) {
      is_second_pass_ = true;
      rest = parse();
    }
    builder_.at(nullptr);
    if (!has_nodes_ && !has_edges_) builder_.fail("expected an object with 'nodes' and 'links' or 'edges'");
    builder_.require_declared();
    const bool directed =
        rest.value("directed", Json()) == true || (rest.contains("options") && rest["options"].is_object() &&
                                                   rest["options"].value("type", Json()) != "undirected");
    std::vector<bool>& directions = builder_.document().directed;
    for (std::size_t e = 0; e < directions.size(); ++e) directions[e] = own_direction_[e] ? directions[e] : directed;
    for (const char* key : {"graph", "attributes"})
      if (rest.contains(key) && rest[key].is_object())
        for_each_value(rest[key], [&](const std::string& name, const Value& value) {
          if (!is_one_of(name, {"nodes", "edges", "links"})) builder_.set_graph_value(name, value);
        });
  }

 private:
  enum class List { none, nodes, edges };

  Json parse() {
    const std::string& text = builder_.source().text;
    try {
      return Json::parse(
          WatchedIterator{text.data(), &reached_}, WatchedIterator{text.data() + text.size(), &reached_},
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
    if (list_ == List::nodes && !is_second_pass_) read_node(value);
    if (list_ == List::edges && is_second_pass_ == edges_came_first_) read_edge(value);
    return false;
  }

  void start_list(int depth) {
    if (depth != 1 && (depth != 2 || !is_one_of(outer_key_, {"graph", "elements"}))) return;
    const std::string& key = depth == 1 ? outer_key_ : inner_key_;
    if (is_one_of(key, {"nodes", "vertices"})) list_ = List::nodes;
    if (is_one_of(key, {"links", "edges"})) list_ = List::edges;
    list_depth_ = depth;
    has_nodes_ = has_nodes_ || list_ == List::nodes;
    has_edges_ = has_edges_ || list_ == List::edges;
    edges_came_first_ = edges_came_first_ || (list_ == List::edges && !has_nodes_);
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
    if (!node.is_object()) node = Json{{"id", node}};
    std::optional<Json> id = node.contains("attributes") ? take(node, {"key"}) : std::nullopt;
    hoist(node);
    if (!id) id = take(node, {"id", "key"});
    has_numeric_ids_ = has_numeric_ids_ || (id && parse_integer(text_of(*id)));
    // d3's older files have only names, which may repeat, and refer to nodes by their place.
    if (!id && node.contains("name") && builder_.find_vertex(text_of(node["name"])) == host::kNoVertex)
      id = take(node, {"name"});
    const Vertex v = builder_.declare_vertex(id ? text_of(*id) : std::to_string(builder_.document().size()));
    for_each_value(node,
                   [&](const std::string& name, const Value& value) { builder_.set_vertex_value(v, name, value); });
  }

  Vertex end_of(std::optional<Json> end, std::string_view which) {
    if (end && end->is_object()) end = take(*end, {"id", "key", "index", "name"});
    if (!end) builder_.fail(fmt::format("the edge has no {}", which));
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
    const Vertex u = end_of(take(link, {"source", "from"}), "source");
    const Vertex v = end_of(take(link, {"target", "to"}), "target");
    const std::optional<Json> directed = take(link, {"directed"});
    const std::optional<Json> undirected = take(link, {"undirected"});
    own_direction_.push_back(directed || undirected);
    const Index edge = builder_.add_edge(u, v, directed == Json(true) || undirected == Json(false));
    link.erase("bends");
    for_each_value(link,
                   [&](const std::string& name, const Value& value) { builder_.set_edge_value(edge, name, value); });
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
  bool edges_came_first_ = false;
  bool is_second_pass_ = false;
  std::vector<bool> own_direction_;
};

}  // namespace

void read_json(Builder& builder) { JsonReader(builder).read(); }

}  // namespace isogon::io
