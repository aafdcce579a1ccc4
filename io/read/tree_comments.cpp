#include "io/read/tree_comments.h"

namespace isogon::io {
namespace {

/// Takes the text up to the next `stop` that is outside quotes and braces, and the stop.
std::string_view take_annotation(std::string_view& text, char stop) {
  std::size_t size = 0;
  int depth = 0;
  for (bool is_quoted = false; size < text.size() && (is_quoted || depth > 0 || text[size] != stop); ++size) {
    is_quoted = is_quoted != (text[size] == '"');
    if (!is_quoted) depth += static_cast<int>(text[size] == '{') - static_cast<int>(text[size] == '}');
  }
  const std::string_view piece = trimmed(text.substr(0, size));
  text.remove_prefix(std::min(size + 1, text.size()));
  return piece;
}

/// "{1.0E-2, 3}" as a JSON list, or nothing if it holds anything but finite numbers.
std::string as_number_list(std::string_view text) {
  if (!text.starts_with('{') || !text.ends_with('}')) return "";
  std::string list;
  std::string storage;
  for (text = text.substr(1, text.size() - 2); !text.empty();) {
    const Value number = number_value(take_annotation(text, ','), storage);
    if (number.kind != Kind::integer && number.kind != Kind::real) return "";
    list.append(list.empty() ? "[" : ",").append(number.text);
  }
  return list.empty() ? list : list + "]";
}

}  // namespace

void read_tree_comment(std::string_view comment, TreeNode& node) {
  if (parse_real(trimmed(comment))) return node.add_number("support", trimmed(comment), false);
  if (!comment.starts_with('&')) return;
  const bool is_nhx = equals_ignoring_case(comment.substr(0, 5), "&&NHX");
  for (comment.remove_prefix(is_nhx ? 5 : 1); !comment.empty();) {
    std::string_view text = take_annotation(comment, is_nhx ? ':' : ',');
    std::string_view name = take_annotation(text, '=');
    text = trimmed(text);
    if (name.empty() || text.empty()) continue;
    if (text.size() > 1 && text.starts_with('"') && text.ends_with('"')) text = text.substr(1, text.size() - 2);
    // FigTree keeps a support value as a label, and a taxon's name must not be replaced.
    if (name == "label" && (node.is_leaf || parse_real(text))) name = parse_real(text) ? "support" : "note";
    if (std::string list = as_number_list(text); !list.empty()) {
      node.values.push_back({std::string(name), std::move(list), Kind::json});
    } else if (text.find('.') != std::string_view::npos) {
      node.add_number(name, text, false);
    } else {
      node.values.push_back({std::string(name), std::string(text), infer_value(text).kind});
    }
  }
}

}  // namespace isogon::io
