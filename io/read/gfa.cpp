// GFA 1, the assembly and pangenome graph: a vertex for each segment, and an edge for each link, jump and containment.
#include <fmt/format.h>
#include <set>

#include "io/read/lines.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

/// Calls `set(name, value)` for each field such as "DP:f:1.5".
template <class Set>
void for_each_gfa_tag(std::string_view line, Set set) {
  std::string storage;
  while (!(line = trimmed(line)).empty()) {
    const std::string_view tag = line.substr(0, line.find('\t'));
    line.remove_prefix(tag.size());
    if (tag.size() < 5 || tag[2] != ':' || tag[4] != ':') continue;
    set(tag.substr(0, 2), tag[3] == 'i' || tag[3] == 'f' ? number_value(tag.substr(5), storage) : Value{tag.substr(5)});
  }
}

void read_segment(Builder& builder, std::string_view line) {
  const std::string_view name = take_word(line);
  const std::string_view sequence = take_word(line);
  if (sequence.empty()) builder.fail("a segment needs a name, and a sequence or *");
  if (parse_integer(sequence)) builder.fail("this is GFA 2, which isogon does not read; convert it with gfapy-convert");
  const Vertex v = builder.declare_vertex(name);
  // SequenceFilter has left only the count of a sequence, after an asterisk.
  const std::string bases =
      sequence.starts_with('*') ? std::string(sequence.substr(1)) : fmt::to_string(sequence.size());
  if (!bases.empty()) builder.set_vertex_value(v, "length", infer_value(bases));
  for_each_gfa_tag(line, [&](std::string_view tag, const Value& value) {
    builder.set_vertex_value(v, tag == "LN" ? "length" : tag, value);
  });
}

/// A link joins two ends of segments, and is the same link when it is given from the other strand.
using SegmentEnd = std::pair<Vertex, bool>;
using Links = std::set<std::pair<SegmentEnd, SegmentEnd>>;

void read_link(Builder& builder, std::string_view record, std::string_view line, Links& links) {
  const std::string_view from = take_word(line);
  const std::string_view from_orient = take_word(line);
  const std::string_view to = take_word(line);
  const std::string_view to_orient = take_word(line);
  if (!is_one_of(from_orient, {"+", "-"}) || !is_one_of(to_orient, {"+", "-"}))
    builder.fail("a link needs two segments, each followed by + or -");
  const Vertex u = builder.vertex(from);
  const SegmentEnd left{u, from_orient == "+"};
  const SegmentEnd entered{builder.vertex(to), to_orient == "-"};
  if (record == "L" && !links.emplace(std::minmax(left, entered)).second) return;
  const Index edge = builder.add_edge(u, entered.first, true);
  builder.set_edge_value(edge, "from_orient", {from_orient});
  builder.set_edge_value(edge, "to_orient", {to_orient});
  if (record == "C") builder.set_edge_value(edge, "contained_at", infer_value(take_word(line)));
  if (const std::string_view extent = take_word(line); !extent.empty())
    builder.set_edge_value(edge, record == "J" ? "jump" : "overlap", {extent});
  for_each_gfa_tag(line, [&](std::string_view tag, const Value& value) { builder.set_edge_value(edge, tag, value); });
}

/// Calls `use(record, rest of the line)`.
template <class Use>
void for_each_gfa_line(Builder& builder, Use use) {
  Lines lines(builder);
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    const std::string_view record = take_word(line);
    if (record.size() != 1) builder.fail(fmt::format("{} is not a GFA record", excerpt(record)));
    use(record, line);
  }
}

}  // namespace

void read_gfa(Builder& builder) {
  Index paths = 0;
  for_each_gfa_line(builder, [&](std::string_view record, std::string_view line) {
    if (record == "S") read_segment(builder, line);
    paths += record == "P" || record == "W" ? 1 : 0;
  });
  if (builder.document().size() == 0) builder.fail("the file lists no segments");
  Links links;
  for_each_gfa_line(builder, [&](std::string_view record, std::string_view line) {
    if (record == "L" || record == "C" || record == "J") read_link(builder, record, line, links);
  });
  builder.require_declared();
  builder.at(nullptr);
  if (paths > 0) builder.notice(fmt::format("its {} paths and walks are not kept", paths));
}

}  // namespace isogon::io
