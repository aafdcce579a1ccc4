// GraphML. Nested graphs are flattened, and yEd's labels and geometry are understood.
#include <fmt/format.h>

#include "io/read/readers.h"
#include "io/read/xml.h"

namespace isogon::io {
namespace {

class GraphmlReader final : public XmlHandler {
 public:
  explicit GraphmlReader(Builder& builder) : builder_(builder) {}

  void start(const XmlTag& tag) override {
    const std::string_view name = tag.name();
    if (name == "graph" && owners_.empty() && ++graphs_ == 2)
      builder_.notice("the file holds several graphs; the first is used");
    if (graphs_ > 1) {
      if (name == "graph") owners_.push_back({Scope::graph, 0, false});
    } else if (data_key_) {
      has_markup_ = true;
      if (name == "geometry" && in(Scope::node)) read_geometry(tag);
    } else if (name == "key") {
      const std::string_view title = tag.find("attr.name").value_or(tag.required("id"));
      keys_.push_back({std::string(title), std::string(tag["attr.type"]), lowercase(tag.find("for").value_or("all")),
                       std::nullopt});
      key_places_.emplace(tag.required("id"), keys_.size() - 1);
    } else if (name == "graph") {
      owners_.push_back({Scope::graph, 0, equals_ignoring_case(tag["edgedefault"], "directed")});
    } else if (name == "node") {
      enter(Scope::node, builder_.declare_vertex(tag.required("id")));
    } else if (name == "edge") {
      start_edge(tag);
    } else if (name == "data") {
      data_key_ = tag.required("key");
      has_markup_ = false;
    } else if (name == "hyperedge") {
      builder_.fail("hyperedges cannot be drawn");
    }
  }

  void end(std::string_view name, std::string_view text) override {
    if (graphs_ > 1) {
      if (name == "graph") owners_.pop_back();
    } else if (data_key_) {
      if (name == "data" && !has_markup_) set(key_for(*data_key_), text);
      if ((name == "nodelabel" || name == "edgelabel") && !trimmed(text).empty())
        set({"label", "string", "", std::nullopt}, text);
      if (name == "data") data_key_.reset();
    } else if (name == "default" && !keys_.empty() && !trimmed(text).empty()) {
      keys_.back().fallback = text;
    } else if ((name == "graph" || name == "node" || name == "edge") && !owners_.empty()) {
      owners_.pop_back();
    }
  }

  bool found_graph() const { return graphs_ > 0; }

 private:
  enum class Scope { graph, node, edge };
  struct Owner {
    Scope scope;
    Index index;
    bool directed;
  };
  struct Key {
    std::string name;
    std::string type;
    std::string domain;
    std::optional<std::string> fallback;
  };

  bool in(Scope scope) const { return !owners_.empty() && owners_.back().scope == scope; }
  bool applies(const Key& key) const {
    return key.domain == "all" || key.domain == (in(Scope::node) ? "node" : (in(Scope::edge) ? "edge" : "graph"));
  }
  bool is_directed() const { return !owners_.empty() && owners_.back().directed; }

  Key key_for(const std::string& id) const {
    const auto [first, last] = key_places_.equal_range(id);
    for (auto entry = first; entry != last; ++entry)
      if (applies(keys_[entry->second])) return keys_[entry->second];
    return first != last ? keys_[first->second] : Key{id, "string", "all", std::nullopt};
  }

  void enter(Scope scope, Index index) {
    owners_.push_back({scope, index, is_directed()});
    for (const Key& key : keys_)
      if (key.fallback && applies(key)) set(key, *key.fallback);
  }

  void start_edge(const XmlTag& tag) {
    const bool directed = tag.find("directed") ? is_one_of(tag["directed"], {"true", "1"}) : is_directed();
    const Vertex u = builder_.vertex(tag.required("source"));
    enter(Scope::edge, builder_.add_edge(u, builder_.vertex(tag.required("target")), directed));
    if (tag.find("id")) builder_.set_edge_value(owners_.back().index, "id", {tag["id"]});
  }

  void read_geometry(const XmlTag& tag) {
    const auto number = [&](std::string_view name) {
      return tag.find(name) ? checked_coordinate(builder_.source(), nullptr, tag[name], parse_real(tag[name])) : 0;
    };
    builder_.set_position(static_cast<Vertex>(owners_.back().index),
                          {number("x") + number("width") / 2, number("y") + number("height") / 2});
  }

  void set(const Key& key, std::string_view text) {
    std::string storage;
    const Value value = typed_value(text, key.type, storage);
    if (in(Scope::node)) builder_.set_vertex_value(static_cast<Vertex>(owners_.back().index), key.name, value);
    if (in(Scope::edge) && key.name != "bends") builder_.set_edge_value(owners_.back().index, key.name, value);
    if (in(Scope::graph) && owners_.size() == 1) builder_.set_graph_value(key.name, value);
  }

  Builder& builder_;
  std::vector<Key> keys_;
  std::multimap<std::string, std::size_t> key_places_;
  std::vector<Owner> owners_;
  std::optional<std::string> data_key_;
  bool has_markup_ = false;
  int graphs_ = 0;
};

}  // namespace

void read_graphml(Builder& builder) {
  GraphmlReader reader(builder);
  parse_xml(builder, "graphml", reader);
  if (!reader.found_graph()) builder.fail("there is no <graph> in this GraphML file");
  builder.require_declared();
}

}  // namespace isogon::io
