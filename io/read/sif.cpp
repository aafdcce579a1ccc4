// Cytoscape's SIF: on each line a vertex alone, or a source, a type of interaction and one or more targets.
#include <fmt/format.h>

#include "io/read/column_names.h"
#include "io/read/readers.h"
#include "io/text/table.h"

namespace isogon::io {
namespace {

/// The format has no comments, and hashtags are names. So a line is skipped only if a space follows its #, or if it is
/// no interaction.
bool is_sif_comment(std::string_view line, bool has_tabs) {
  if (!line.starts_with('#') && !line.starts_with('%')) return false;
  if (line.size() == 1 || is_space(line[1]) || line[1] == line[0]) return true;
  const auto fields = 1 + std::ranges::count(line, has_tabs ? '\t' : ' ');
  return fields == 2 || (has_tabs ? fields == 1 && line.find(' ') != std::string_view::npos : fields > 3);
}

/// A type may really be called interaction, so the names on either side of it must be those of columns too.
bool is_sif_header(std::string_view from, std::string_view type, std::string_view to, std::string_view later_lines) {
  const Row names{.fields = {from, to}, .unescaped = {}};
  return is_one_of(plain_name(type), {"interaction", "interactiontype", "type"}) &&
         (names_an_end(from) || !twin_columns(names).empty()) && !trimmed(later_lines).empty() &&
         take_line(later_lines).find(type) == std::string_view::npos;
}

}  // namespace

void read_sif(Builder& builder) {
  // If the file has a tab anywhere, names may hold spaces.
  const bool has_tabs = builder.source().text.find('\t') != std::string::npos;
  Index comments = 0;
  for (std::string_view rest = builder.source().text; !rest.empty();) {
    builder.at(rest.data());
    std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    if (is_sif_comment(line, has_tabs)) {
      if (comments++ == 0) builder.notice("this line, and any like it, is taken for a comment");
      continue;
    }
    const auto take_name = [&] {
      line = trimmed(line);
      std::string_view name = has_tabs ? line.substr(0, line.find('\t')) : take_word(line);
      if (has_tabs) line.remove_prefix(name.size());
      name = trimmed(name);
      return name.size() > 2 && name.starts_with('"') && name.ends_with('"') ? name.substr(1, name.size() - 2) : name;
    };
    const std::string_view from = take_name();
    const std::string_view type = take_name();
    if (builder.document().size() == 0 && is_sif_header(from, type, trimmed(line), rest)) {
      builder.guess("this line is taken for a header");
      continue;
    }
    const Vertex u = builder.vertex(from);
    if (!type.empty() && line.empty())
      builder.fail(
          fmt::format("the interaction {} has no target; for an edge list, say --from edgelist", excerpt(type)));
    while (!line.empty()) {
      const std::string_view to = take_name();
      if (std::isfinite(parse_real(to).value_or(HUGE_VAL)) && !parse_integer(to) && !parse_real(from))
        builder.fail(fmt::format(
            "{} looks like a weight, which SIF does not have; for a table, say --source 1 --target 3", excerpt(to)));
      builder.set_edge_value(builder.add_edge(u, builder.vertex(to), true), "interaction", {type});
    }
  }
}

}  // namespace isogon::io
