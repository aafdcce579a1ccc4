// GraphML. Nested graphs are groups, and data with markup, such as yEd's styles, is kept whole.
#include <fmt/format.h>

#include <utility>

#include "io/look/captions.h"
#include "io/markup_marks.h"
#include "io/read/readers.h"
#include "io/text/escape.h"
#include "io/text/xml.h"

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
      start_markup(tag);
    } else if (name == "key") {
      const std::string_view title = tag.find("attr.name").value_or(tag.required("id"));
      keys_.push_back({std::string(title), std::string(tag["attr.type"]), lowercase(tag.find("for").value_or("all")),
                       std::nullopt});
      key_places_.emplace(tag.required("id"), keys_.size() - 1);
      tag.for_each_attribute([&](std::string_view attribute, std::string_view value) {
        if (attribute != "id") keys_.back().declaration += xml_attribute(attribute, value);
      });
    } else if (name == "graphml") {
      tag.for_each_attribute([&](std::string_view attribute, std::string_view value) {
        if (attribute.starts_with("xmlns:")) namespaces_ += xml_attribute(attribute, value);
      });
    } else if (name == "graph") {
      const host::Group group = in(Scope::node) ? add_group() : current_group();
      owners_.push_back({Scope::graph, 0, equals_ignoring_case(tag["edgedefault"], "directed"), group});
    } else if (name == "node") {
      enter(Scope::node, builder_.declare_vertex(tag.required("id")));
      if (current_group() != 0)
        builder_.document().groups.place(static_cast<Vertex>(owners_.back().index), current_group());
    } else if (name == "edge") {
      start_edge(tag);
    } else if (name == "data") {
      data_key_ = tag.required("key");
      markup_.clear();
    } else if (name == "hyperedge") {
      builder_.fail("hyperedges cannot be drawn");
    }
  }

  void end(std::string_view name, std::string_view text) override {
    if (graphs_ > 1) {
      if (name == "graph") owners_.pop_back();
    } else if (data_key_) {
      open_tags_.empty() ? end_data(data_key_.value_or(""), text) : end_markup(name, text);
    } else if (name == "desc" && owners_.empty() && text == kOwnDrawingNote) {
      builder_.conventions().xy_is_own_drawing = true;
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
    host::Group group = 0;
    std::string kept = {};
  };
  struct Key {
    std::string name;
    std::string type;
    std::string domain;
    std::optional<std::string> fallback;
    std::string declaration = {};  ///< Its attributes but for the id.
  };

  bool in(Scope scope) const { return !owners_.empty() && owners_.back().scope == scope; }
  bool applies(const Key& key) const {
    return key.domain == "all" || key.domain == (in(Scope::node) ? "node" : (in(Scope::edge) ? "edge" : "graph"));
  }
  bool is_directed() const { return !owners_.empty() && owners_.back().directed; }

  host::Group current_group() const { return owners_.empty() ? 0 : owners_.back().group; }

  /// The node that holds a graph stays a vertex, since edges may end at it, and lies within its own group.
  host::Group add_group() {
    host::Grouping& groups = builder_.document().groups;
    const auto holder = static_cast<Vertex>(owners_.back().index);
    if (groups.holders.empty()) groups.holders.push_back(host::kNoVertex);
    if (groups.holders.back() == holder) return groups.size() - 1;
    groups.holders.push_back(holder);
    groups.place(holder, groups.add(current_group(), ""));
    return groups.size() - 1;
  }

  Key key_for(const std::string& id) const {
    const auto [first, last] = key_places_.equal_range(id);
    for (auto entry = first; entry != last; ++entry)
      if (applies(keys_[entry->second])) return keys_[entry->second];
    return first != last ? keys_[first->second] : Key{id, "string", "all", std::nullopt};
  }

  void enter(Scope scope, Index index) {
    owners_.push_back({scope, index, is_directed(), current_group()});
    for (const Key& key : keys_)
      if (key.fallback && applies(key)) set(key, *key.fallback);
  }

  void start_edge(const XmlTag& tag) {
    const bool directed = tag.find("directed") ? is_one_of(tag["directed"], {"true", "1"}) : is_directed();
    const Vertex u = builder_.vertex(tag.required("source"));
    enter(Scope::edge, builder_.add_edge(u, builder_.vertex(tag.required("target")), directed));
    if (tag.find("id")) builder_.set_edge_value(owners_.back().index, "id", {tag["id"]});
  }

  /// The bends of the old drawing are left out.
  bool in_old_bend() const { return in(Scope::edge) && !open_tags_.empty() && open_tags_.back().ends_with(":Point"); }

  void start_markup(const XmlTag& tag) {
    if (in_label_) read_label(tag.text_before());
    in_label_ = tag.name() == "nodelabel" || tag.name() == "edgelabel";
    open_tags_.emplace_back(tag.full_name());
    markup_ += xml_text(trimmed(tag.text_before()).empty() ? "" : tag.text_before());
    if (in_old_bend()) return;
    markup_.append("<").append(tag.full_name());
    const bool is_geometry = tag.name() == "geometry" && in(Scope::node);
    if (is_geometry) read_geometry(tag);
    tag.for_each_attribute([&](std::string_view name, std::string_view value) {
      if (!is_geometry || !is_one_of(name, {"x", "y"})) markup_ += xml_attribute(name, value);
    });
    markup_ += '>';
  }

  void end_markup(std::string_view name, std::string_view text) {
    if (in_label_ && name.ends_with("label")) read_label(text);
    in_label_ = false;
    if (!in_old_bend())
      markup_ += fmt::format("{}</{}>", xml_text(trimmed(text).empty() ? "" : text), open_tags_.back());
    open_tags_.pop_back();
  }

  /// Of several labels the first is the name.
  void read_label(std::string_view text) {
    if (!trimmed(text).empty() && !std::exchange(has_label_, true))
      set({"label", "string", "", std::nullopt}, trimmed(text));
  }

  void end_data(const std::string& id, std::string_view text) {
    const Key key = key_for(id);
    if (markup_.empty() && (!text.empty() || key.declaration.find("yfiles") == std::string::npos)) set(key, text);
    if (!markup_.empty()) keep_data(key.declaration, markup_ + xml_text(trimmed(text)));
    has_label_ = false;
    data_key_.reset();
  }

  /// The keys get new ids, which the writer's own cannot clash with.
  void keep_data(const std::string& declaration, const std::string& content) {
    host::NativeMarkup& native = builder_.document().native;
    const auto [kept, is_new] = kept_keys_.emplace(declaration, fmt::format("kept{}", kept_keys_.size()));
    if (is_new) native.of_file["keys"] += fmt::format("  <key id=\"{}\"{}/>\n", kept->second, declaration);
    native.of_file["namespaces"] = namespaces_;
    native.contents.insert(declaration.find("yfiles") != std::string::npos ? "yEd styles" : "data with markup");
    const std::string data = fmt::format("<data key=\"{}\">{}</data>", kept->second, content);
    if (owners_.empty()) native.of_file["after graph"] += data;
    if (in(Scope::graph) && owners_.size() == 1) native.of_file["in graph"] += data;
    if (in(Scope::node) || in(Scope::edge))
      builder_.keep_markup(in(Scope::edge), owners_.back().index, "data", owners_.back().kept += data);
  }

  void read_geometry(const XmlTag& tag) {
    const auto number = [&](std::string_view name) {
      return tag.find(name) ? checked_coordinate(builder_.source(), nullptr, tag[name], parse_real(tag[name])) : 0;
    };
    builder_.set_position(static_cast<Vertex>(owners_.back().index),
                          {number("x") + number("width") / 2, number("y") + number("height") / 2});
    builder_.document().y_points_down = true;
    markup_ += fmt::format("{0}{1},{2}{0}", kGeometryMark, number("width"), number("height"));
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
  std::string markup_;  ///< Of the open data.
  std::vector<std::string> open_tags_;
  std::map<std::string, std::string> kept_keys_;
  std::string namespaces_;
  bool in_label_ = false;
  bool has_label_ = false;
  int graphs_ = 0;
};

/// Each goes by the label of its node, or else by the id.
void name_groups(Document& document) {
  host::Grouping& groups = document.groups;
  if (groups.empty()) return;
  for (Attribute& attribute : document.vertex_attributes) attribute.seal();
  const Captions captions(document, "");
  groups.names = {};
  for (const Vertex holder : groups.holders)
    groups.names.push_back(holder == host::kNoVertex ? "" : captions.of(holder));
}

}  // namespace

void read_graphml(Builder& builder) {
  GraphmlReader reader(builder);
  parse_xml(builder, "graphml", reader);
  if (!reader.found_graph()) builder.fail("there is no <graph> in this GraphML file");
  builder.require_declared();
  name_groups(builder.document());
}

}  // namespace isogon::io
