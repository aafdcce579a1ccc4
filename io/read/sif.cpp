// Cytoscape's SIF: on each line a vertex alone, or a source, a type of interaction and one or more targets.
#include <fmt/format.h>

#include "io/read/lines.h"
#include "io/read/readers.h"
#include "io/text/table.h"

namespace isogon::io {

void read_sif(Builder& builder) {
  // If the file has a tab anywhere, names may hold spaces.
  const bool has_tabs = builder.source().text.find('\t') != std::string::npos;
  Lines lines(builder);
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    const auto take_name = [&] {
      line = trimmed(line);
      std::string_view name = has_tabs ? line.substr(0, line.find('\t')) : take_word(line);
      if (has_tabs) line.remove_prefix(name.size());
      name = trimmed(name);
      return name.size() > 2 && name.starts_with('"') && name.ends_with('"') ? name.substr(1, name.size() - 2) : name;
    };
    const std::string_view from = take_name();
    const std::string_view type = take_name();
    if (builder.document().size() == 0 && is_one_of(plain_name(type), {"interaction", "interactiontype", "type"})) {
      builder.guess("this line is taken for a header");
      continue;
    }
    const Vertex u = builder.vertex(from);
    if (!type.empty() && line.empty())
      builder.fail(
          fmt::format("the interaction {} has no target; for an edge list, say --from edgelist", excerpt(type)));
    while (!line.empty()) {
      const std::string_view to = take_name();
      if (parse_real(to) && !parse_integer(to) && !parse_real(from))
        builder.fail(fmt::format(
            "{} looks like a weight, which SIF does not have; for a table, say --source 1 --target 3", excerpt(to)));
      builder.set_edge_value(builder.add_edge(u, builder.vertex(to), true), "interaction", {type});
    }
  }
}

}  // namespace isogon::io
