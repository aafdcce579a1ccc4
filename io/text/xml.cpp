#include "io/text/xml.h"

#include <expat.h>
#include <fmt/format.h>

#include <memory>

namespace isogon::io {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlParser {
 public:
  XmlParser(Cursor& cursor, std::string_view root, XmlHandler& handler)
      : cursor_(cursor), root_(root), handler_(handler), text_(trimmed(cursor.source().text)) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** attributes) {
      guarded(self, [&](XmlParser& parser) { parser.start(name, attributes); });
    });
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
      guarded(self, [&](XmlParser& parser) { parser.end(local_name(name)); });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guarded(self, [&](XmlParser& parser) { parser.content_.append(text, size); });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto... /*declaration*/) {
      guarded(self, [](XmlParser& parser) {
        parser.cursor_.fail("the file declares an XML entity; these are never expanded or loaded");
      });
    });
    XML_SetSkippedEntityHandler(parser_.get(), [](void* self, const char* name, int /*is_parameter*/) {
      guarded(self, [&](XmlParser& parser) {
        parser.cursor_.fail(fmt::format("the entity {} is external, and is never loaded", excerpt(name)));
      });
    });
  }

  void parse() {
    constexpr std::size_t kPiece = 1 << 24;
    for (std::size_t done = 0; done < text_.size(); done += kPiece) {
      const std::string_view piece = text_.substr(done, kPiece);
      if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                    static_cast<int>(done + kPiece >= text_.size())) == XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      locate();
      const XML_Error error = XML_GetErrorCode(parser_.get());
      cursor_.fail(fmt::format("the XML is not well formed: {}",
                               error == XML_ERROR_NO_ELEMENTS ? "the file ends too soon" : XML_ErrorString(error)));
    }
  }

 private:
  /// An exception must not unwind through C.
  template <class Work>
  static void guarded(void* self, Work work) {
    XmlParser& parser = *static_cast<XmlParser*>(self);
    if (parser.failure_) return;
    try {
      parser.locate();
      work(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  void locate() {
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
    const auto offset = static_cast<Index>(XML_GetCurrentByteIndex64(parser_.get()));
#else
    const Index offset = XML_GetCurrentByteIndex(parser_.get());
#endif
    cursor_.at(text_.data() + std::clamp<Index>(offset, 0, std::ssize(text_)));
  }

  void start(std::string_view full_name, const char** attributes) {
    const std::string_view name = local_name(full_name);
    if (depth_ == 0 && !equals_ignoring_case(name, root_))
      cursor_.fail(fmt::format("expected <{}>, but the root element is {}", root_, excerpt(name)));
    if (++depth_ > kDeepestNesting)
      cursor_.fail(fmt::format("elements are nested past the limit of {}", kDeepestNesting));
    handler_.start(XmlTag(cursor_, lowercase(name), full_name, attributes, content_));
    content_.clear();
  }

  void end(std::string_view name) {
    --depth_;
    handler_.end(lowercase(name), content_);
    content_.clear();
  }

  Cursor& cursor_;
  std::string_view root_;
  XmlHandler& handler_;
  std::string_view text_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"), XML_ParserFree};
  std::string content_;
  int depth_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::optional<std::string_view> XmlTag::find(std::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2)
    if (equals_ignoring_case(pair[0], attribute)) return pair[1];
  return std::nullopt;
}

std::string_view XmlTag::required(std::string_view attribute) const {
  const std::optional<std::string_view> value = find(attribute);
  if (!value) cursor_.fail(fmt::format("<{}> has no {}", name_, attribute));
  return *value;
}

void parse_xml(Cursor& cursor, std::string_view root, XmlHandler& handler) { XmlParser(cursor, root, handler).parse(); }

}  // namespace isogon::io
