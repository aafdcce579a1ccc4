#pragma once

#include "io/read/builder.h"
#include "io/text/xml.h"

namespace isogon::io {

/// Keeps a GEXF file's declarations, values, times and looks as they are, but for the positions. The parts of a node or
/// an edge are "tag", "values" and "children".
class GexfMarkup {
 public:
  explicit GexfMarkup(Builder& builder) : builder_(builder), native_(builder.document().native) {}

  /// For any tag but that of a node or an edge.
  void start(const XmlTag& tag);
  void end(std::string_view name, std::string_view text);

  void start_owner(const XmlTag& tag, std::string_view parent_id);
  void end_owner(bool is_edge, Index index);

 private:
  struct Parts {
    std::string tag;
    std::string values = {};
    std::string children = {};
  };

  std::string attributes_of(const XmlTag& tag, std::initializer_list<std::string_view> but_for);
  std::string* place_for(std::string_view name);

  Builder& builder_;
  host::NativeMarkup& native_;
  std::vector<Parts> owners_;
  bool is_in_bends_ = false;
};

}  // namespace isogon::io
