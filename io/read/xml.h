#pragma once

#include "io/read/builder.h"

namespace isogon::io {

/// The attributes of a start tag.
class XmlTag {
 public:
  XmlTag(const Builder& builder, std::string_view name, const char** attributes)
      : builder_(builder), name_(name), attributes_(attributes) {}

  /// Without its namespace prefix.
  std::string_view name() const { return name_; }
  std::optional<std::string_view> find(std::string_view attribute) const;
  std::string_view operator[](std::string_view attribute) const { return find(attribute).value_or(""); }
  std::string_view required(std::string_view attribute) const;

 private:
  const Builder& builder_;
  std::string_view name_;
  const char** attributes_;
};

class XmlHandler {
 public:
  XmlHandler() = default;
  XmlHandler(const XmlHandler&) = delete;
  XmlHandler& operator=(const XmlHandler&) = delete;
  virtual ~XmlHandler() = default;

  virtual void start(const XmlTag& tag) = 0;
  /// `text` is what came since the last tag.
  virtual void end(std::string_view name, std::string_view text) = 0;
};

/// Streams the source through expat. Entity declarations are refused, so nothing expands and nothing is fetched.
void parse_xml(Builder& builder, std::string_view root, XmlHandler& handler);

/// A value of a type that GraphML or GEXF declares. `storage` may be used to hold it.
Value typed_value(std::string_view text, std::string_view type, std::string& storage);

}  // namespace isogon::io
