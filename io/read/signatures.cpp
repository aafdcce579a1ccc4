#include "io/read/signatures.h"

#include "io/text/table.h"

namespace isogon::io {
namespace {

std::string_view after_comments(std::string_view text) {
  while (true) {
    text = trimmed(text);
    if (text.starts_with("/*") && text.find("*/") != std::string_view::npos) {
      text.remove_prefix(text.find("*/") + 2);
    } else if (text.starts_with('#') || text.starts_with('%') || text.starts_with("//")) {
      take_line(text);
    } else {
      return text;
    }
  }
}

/// The first word after any comments, and what follows it.
std::pair<std::string_view, std::string_view> first_keyword(std::string_view start) {
  const std::string_view body = after_comments(start);
  const std::string_view keyword = body.substr(0, body.find_first_of(" \t\n{[\""));
  return {keyword, trimmed(body.substr(keyword.size()))};
}

bool is_xml_with(std::string_view start, std::string_view tag) {
  return start.starts_with('<') && start.find(tag) != std::string_view::npos;
}

}  // namespace

bool starts_as_matrix_market(std::string_view start) { return start.starts_with("%%matrixmarket"); }
bool starts_as_nexus(std::string_view start) { return start.starts_with("#nexus"); }
bool starts_as_graphml(std::string_view start) { return is_xml_with(start, "<graphml"); }
bool starts_as_gexf(std::string_view start) { return is_xml_with(start, "<gexf"); }
bool starts_as_phyloxml(std::string_view start) {
  return is_xml_with(start, "<phyloxml") || is_xml_with(start, ":phyloxml ");
}

bool starts_as_pajek(std::string_view start) {
  for (std::size_t titles = 0; titles <= Table::kMostTitles; ++titles) {
    start = after_comments(start);
    if (start.starts_with("*vertices") || start.starts_with("*network")) return true;
    take_line(start);
  }
  return false;
}

bool starts_as_gml(std::string_view start) {
  const auto [keyword, after] = first_keyword(start);
  return (keyword == "graph" && after.starts_with('[')) ||
         (is_one_of(keyword, {"creator", "version"}) && after.find("graph") != std::string_view::npos &&
          after.find('[') != std::string_view::npos);
}

bool starts_as_dot(std::string_view start) {
  const auto [keyword, after] = first_keyword(start);
  return is_one_of(keyword, {"graph", "digraph", "strict"}) &&
         after.substr(0, 200).find('{') != std::string_view::npos && after.find("{'") != after.find('{');
}

bool starts_as_json(std::string_view start) {
  std::string_view body = after_comments(start);
  if (body.starts_with('[')) body = trimmed(body.substr(1));
  if (body.starts_with('[')) return true;
  return body.starts_with('{') && trimmed(body.substr(1)).starts_with('"');
}

bool starts_as_gfa(std::string_view start) {
  start = after_comments(start);
  if (start.starts_with("h\tvn:z:")) return true;
  // An edge list may have a vertex called S too, so it takes a sequence or a link to tell.
  while (start.starts_with("h\t") || start.starts_with("s\t") || start.starts_with("l\t")) {
    std::string_view line = take_line(start);
    const bool is_link = take_word(line) == "l";
    take_word(line);
    const std::string_view third = take_word(line);
    if (is_link ? third == "+" || third == "-"
                : third == "*" || (third.size() > 20 && third.find_first_not_of("acgtn") == std::string_view::npos))
      return true;
  }
  return false;
}

bool starts_as_phylip_distances(std::string_view start) {
  if (!parse_integer(trimmed(take_line(start)))) return false;
  std::string_view first = take_line(start);
  const bool is_named = !parse_real(take_word(first));
  std::vector<std::string_view> words;
  while (!trimmed(first).empty()) words.push_back(take_word(first));
  const std::string_view second = trimmed(take_line(start));
  // The first row of a lower triangle is a name alone, and that of a square starts with a zero.
  if (is_named && !words.empty() && !parse_real(words.back()))
    return parse_real(second.substr(second.find_last_of(" \t") + 1)).has_value();
  return words.empty() || is_named || (words.size() > 2 && parse_real(words[0]) == 0);
}

}  // namespace isogon::io
