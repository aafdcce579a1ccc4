// Gephi's GEXF. A dynamic graph is read as the union of its moments, with each attribute's last value.
#include <fmt/format.h>

#include "io/read/gexf_markup.h"
#include "io/read/readers.h"
#include "io/text/xml.h"

namespace isogon::io {
namespace {

class GexfReader final : public XmlHandler {
 public:
  explicit GexfReader(Builder& builder) : builder_(builder), markup_(builder) {}

  void start(const XmlTag& tag) override {
    const std::string_view name = tag.name();
    if (name != "node" && name != "edge") markup_.start(tag);
    if (name == "graph") {
      directed_ = equals_ignoring_case(tag["defaultedgetype"], "directed");
    } else if (name == "attributes") {
      declaring_ = equals_ignoring_case(tag["class"], "edge") ? &edge_columns_ : &node_columns_;
    } else if (name == "attribute") {
      declared_ = &(*declaring_)[std::string(tag.required("id"))];
      *declared_ = {std::string(tag.find("title").value_or(tag["id"])), std::string(tag["type"]), std::nullopt};
    } else if (name == "node") {
      enter({false, builder_.declare_vertex(tag.required("id"))}, tag);
    } else if (name == "edge") {
      start_edge(tag);
    } else if (!owners_.empty()) {
      read_property(tag);
    }
  }

  void end(std::string_view name, std::string_view text) override {
    if (name == "node" || name == "edge") {
      markup_.end_owner(owners_.back().is_edge, owners_.back().index);
      owners_.pop_back();
    } else {
      markup_.end(name, text);
    }
    if (name == "default" && declared_ != nullptr) declared_->fallback = text;
  }

 private:
  struct Column {
    std::string title;
    std::string type;
    std::optional<std::string> fallback;
  };
  using Columns = std::map<std::string, Column>;
  struct Owner {
    bool is_edge;
    Index index;
  };

  const Columns& columns() const { return owners_.back().is_edge ? edge_columns_ : node_columns_; }

  /// A name of GEXF's own gives way to a user's column that has it.
  std::string unless_declared(std::string_view prefix, std::string_view name) const {
    const bool is_taken = std::ranges::any_of(
        columns(), [&](const auto& entry) { return equals_ignoring_case(entry.second.title, name); });
    return fmt::format("{}{}", is_taken ? prefix : "", name);
  }

  void set(std::string_view name, std::string_view text, std::string_view type) {
    std::string storage;
    const Value value = typed_value(text, type, storage);
    const auto [is_edge, index] = owners_.back();
    is_edge ? builder_.set_edge_value(index, name, value)
            : builder_.set_vertex_value(static_cast<Vertex>(index), name, value);
  }

  void enter(const Owner& owner, const XmlTag& tag) {
    const bool is_nested = !owner.is_edge && !owners_.empty() && !owners_.back().is_edge;
    const std::string_view parent = is_nested ? builder_.document().ids[owners_.back().index] : "";
    markup_.start_owner(tag, parent);
    owners_.push_back(owner);
    if (is_nested) set("pid", parent, "string");
    if (tag.find("label")) set("label", tag["label"], "string");
    for (const std::string_view name : {"start", "end", "kind", "pid"})
      if (tag.find(name)) set(unless_declared("gexf:", name), tag[name], "string");
    for (const auto& entry : columns())
      if (const Column& column = entry.second; column.fallback) set(column.title, *column.fallback, column.type);
  }

  void start_edge(const XmlTag& tag) {
    const bool directed = tag.find("type") ? equals_ignoring_case(tag["type"], "directed") : directed_;
    const Vertex u = builder_.vertex(tag.required("source"));
    enter({true, builder_.add_edge(u, builder_.vertex(tag.required("target")), directed)}, tag);
    if (tag.find("id")) set("id", tag["id"], "string");
    if (tag.find("weight")) set("weight", tag["weight"], "double");
  }

  void read_property(const XmlTag& tag) {
    const std::string_view name = tag.name();
    if (name == "attvalue") {
      const std::string id(tag.find("for").value_or(tag["id"]));
      if (id == "bends") return;
      const auto column = columns().find(id);
      column != columns().end() ? set(column->second.title, tag["value"], column->second.type)
                                : set(id, tag["value"], id == "weight" ? "double" : "string");
    } else if (name == "position" && !owners_.back().is_edge) {
      builder_.set_coordinate(static_cast<Vertex>(owners_.back().index), true, tag.required("x"));
      builder_.set_coordinate(static_cast<Vertex>(owners_.back().index), false, tag.required("y"));
    } else if (name == "color") {
      const auto channel = [&](std::string_view which) {
        return std::clamp<Index>(parse_integer(tag[which]).value_or(0), 0, 255);
      };
      set(unless_declared("viz:", name),
          tag.find("hex") ? std::string(tag["hex"])
                          : fmt::format("#{:02x}{:02x}{:02x}", channel("r"), channel("g"), channel("b")),
          "string");
    } else if (name == "size" || name == "thickness" || name == "shape") {
      set(unless_declared("viz:", name), tag["value"], name == "shape" ? "string" : "double");
    }
  }

  Builder& builder_;
  GexfMarkup markup_;
  Columns node_columns_;
  Columns edge_columns_;
  Columns* declaring_ = &node_columns_;
  Column* declared_ = nullptr;
  std::vector<Owner> owners_;
  bool directed_ = false;
};

}  // namespace

void read_gexf(Builder& builder) {
  GexfReader reader(builder);
  parse_xml(builder, "gexf", reader);
  builder.require_declared();
}

}  // namespace isogon::io
