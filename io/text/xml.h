#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// The attributes of a start tag.
class XmlTag {
 public:
  XmlTag(const Cursor& cursor, std::string_view name, std::string_view full_name, const char** attributes,
         std::string_view text_before)
      : cursor_(cursor), name_(name), full_name_(full_name), attributes_(attributes), text_before_(text_before) {}

  /// In lower case, and without its namespace prefix.
  std::string_view name() const { return name_; }
  std::string_view full_name() const { return full_name_; }
  /// What came between the last tag and this one.
  std::string_view text_before() const { return text_before_; }

  /// Calls `use(name, value)` for each.
  template <class Use>
  void for_each_attribute(Use use) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2)
      use(std::string_view(pair[0]), std::string_view(pair[1]));
  }
  std::optional<std::string_view> find(std::string_view attribute) const;
  std::string_view operator[](std::string_view attribute) const { return find(attribute).value_or(""); }
  std::string_view required(std::string_view attribute) const;

 private:
  const Cursor& cursor_;
  std::string_view name_;
  std::string_view full_name_;
  const char** attributes_;
  std::string_view text_before_;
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
void parse_xml(Cursor& cursor, std::string_view root, XmlHandler& handler);

}  // namespace isogon::io
