// DOT, through Graphviz's own parser.
#include "io/read/readers.h"

#ifdef ISOGON_HAS_CGRAPH
#include <cgraph.h>
#include <fmt/format.h>

#include <cstring>
#include <memory>
#include <mutex>

#include "io/read/dot_size.h"
#include "io/text/escape.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

using DotGraph = std::unique_ptr<Agraph_t, decltype(&agclose)>;

/// cgraph keeps its parser and its messages in globals.
std::mutex cgraph_mutex;
std::string cgraph_messages;

int read_piece(void* channel, char* buffer, int size) {
  std::string_view& rest = *static_cast<std::string_view*>(channel);
  const std::size_t taken = rest.copy(buffer, size);
  rest.remove_prefix(taken);
  return static_cast<int>(taken);
}

DotGraph take_dot_graph(std::string_view& text) {
  static Agiodisc_t input = AgIoDisc;
  static Agdisc_t discipline = AgDefaultDisc;
  input.afread = read_piece;
  discipline.io = &input;
  return {agread(&text, &discipline), agclose};
}

/// cgraph's scanner stays inside a comment or a string that a file leaves open, and would swallow the next file.
void reset_dot_scanner(std::string_view text) {
  const std::string brackets(std::ranges::count(text, '<'), '>');
  for (std::string_view closer : std::initializer_list<std::string_view>{"*/", "\"", brackets}) {
    if (std::string_view probe = "graph{}"; take_dot_graph(probe)) return;
    take_dot_graph(closer);
  }
}

DotGraph parse_dot(Builder& builder) {
  cgraph_messages.clear();
  const agusererrf previous_handler = agseterrf([](char* message) {
    cgraph_messages += message;
    return 0;
  });
  // With Graphviz's own default in place, a label that is empty differs from one that is not given.
  if (std::string label = "label", own_name = "\\N"; agattr(nullptr, AGNODE, label.data(), nullptr) == nullptr)
    agattr(nullptr, AGNODE, label.data(), own_name.data());
  std::string_view rest = builder.source().text;
#ifdef ISOGON_HAS_AGREADLINE  // Later releases of Graphviz count each file's lines from 1 by themselves.
  agreadline(1);
#endif
  DotGraph first = take_dot_graph(rest);
  int graphs = first ? 1 : 0;
  while (graphs > 0 && take_dot_graph(rest)) ++graphs;
  const std::string complaints = cgraph_messages;
  reset_dot_scanner(builder.source().text);
  agseterrf(previous_handler);

  if (const std::size_t error = complaints.find("Error: "); error != std::string::npos) {
    std::string_view messages = std::string_view(complaints).substr(error + std::strlen("Error: "));
    const std::string_view message = take_line(messages).substr(0, 200);
    std::string_view after = message.substr(std::min(message.find("line "), message.size()));
    take_word(after);
    throw Error(fmt::format("{}:{}: {}", builder.source().name, parse_integer(take_word(after)).value_or(1), message));
  }
  if (!first) builder.fail("there is no graph in this DOT file");
  if (graphs > 1) builder.notice(fmt::format("the file holds {} graphs; the first is used", graphs));
  return first;
}

/// What an earlier layout left, which the new one outdates.
bool is_layout_output(std::string_view name) {
  return is_one_of(name, {"pos", "bb", "lp", "xlp", "head_lp", "tail_lp", "rects", "lheight", "lwidth", "xdotversion",
                          "charset", "inputscale"}) ||
         name.ends_with("draw_");
}

template <class Use>
void for_each_dot_value(Agraph_t* graph, int kind, void* object, Use use) {
  for (Agsym_t* symbol = agnxtattr(graph, kind, nullptr); symbol != nullptr; symbol = agnxtattr(graph, kind, symbol)) {
    char* raw = agxget(object, symbol);
    const std::string_view text = raw;
    if (text == "\\N" || (text.empty() && (kind != AGNODE || std::string_view(symbol->name) != "label"))) continue;
    Value value = infer_value(text);
    if (text.find('\\') != std::string_view::npos) value.kind = Kind::dot_escapes;
    if (aghtmlstr(raw) != 0) value.kind = Kind::dot_html;
    use(std::string_view(symbol->name), value);
  }
}

/// cgraph keeps no line numbers, so this finds the first place where the attribute has this value.
const char* place_of_setting(std::string_view text, std::string_view name, std::string_view value) {
  for (std::size_t at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1)) {
    const std::size_t start = text.find_first_not_of(" \t=\"", at + name.size());
    if (start != std::string_view::npos && text.substr(start).starts_with(value)) return text.data() + at;
  }
  return nullptr;
}

bool is_dot_true(std::string_view text) {
  return is_one_of(text, {"true", "yes"}) || parse_integer(text).value_or(0) != 0;
}

void read_dot_nodes(Builder& builder, Agraph_t* graph, double scale) {
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
    const Vertex v = builder.vertex(agnameof(node));
    bool pinned = false;
    Vec2d at = host::kNowhere;
    for_each_dot_value(graph, AGNODE, node, [&](std::string_view name, const Value& value) {
      pinned = pinned || (name == "pos" && value.text.ends_with('!')) || (name == "pin" && is_dot_true(value.text));
      if (name == "pos") at = point_in(value.text);
      if (!is_layout_output(name)) builder.set_vertex_value(v, name, value);
    });
    at = {at.x / scale, at.y / scale};
    if (!is_within_limits(at)) continue;
    builder.set_position(v, at);
    if (pinned) builder.document().pinned.push_back(v);
  }
}

void read_dot_edges(Builder& builder, Agraph_t* graph) {
  std::vector<Agedge_t*> edges;
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node))
    for (Agedge_t* edge = agfstout(graph, node); edge != nullptr; edge = agnxtout(graph, edge)) edges.push_back(edge);
  std::sort(edges.begin(), edges.end(), [](Agedge_t* a, Agedge_t* b) { return a->base.tag.seq < b->base.tag.seq; });
  for (Agedge_t* edge : edges) {
    const Vertex u = builder.vertex(agnameof(agtail(edge)));
    const Index e = builder.add_edge(u, builder.vertex(agnameof(aghead(edge))), agisdirected(graph) != 0);
    for_each_dot_value(graph, AGEDGE, edge, [&](std::string_view name, const Value& value) {
      if (name == "dir" && value.text == "none") builder.document().directed[e] = false;
      if (is_layout_output(name)) return;
      try {
        builder.set_edge_value(e, name, value);
      } catch (const Error&) {
        builder.at(place_of_setting(builder.source().text, name, value.text));
        builder.set_edge_value(e, name, value);
        throw;
      }
    });
  }
}

/// cgraph names an anonymous graph by a number after %.
std::string dot_graph_name(Agraph_t* graph) {
  const std::string_view name = agnameof(graph);
  return name.starts_with('%') ? "" : dot_name(name) + " ";
}

/// Each subgraph that has a name or settings of its own, with its nodes, as DOT.
std::string dot_subgraphs(Agraph_t* parent, const std::string& indent) {
  std::vector<Agraph_t*> children;
  for (Agraph_t* child = agfstsubg(parent); child != nullptr; child = agnxtsubg(child)) children.push_back(child);
  std::ranges::sort(children, [](Agraph_t* a, Agraph_t* b) { return a->base.tag.seq < b->base.tag.seq; });
  std::string text;
  for (Agraph_t* child : children) {
    std::string body;
    Agraph_t* root = agroot(parent);
    for (Agsym_t* symbol = agnxtattr(root, AGRAPH, nullptr); symbol != nullptr;
         symbol = agnxtattr(root, AGRAPH, symbol)) {
      char* own = agxget(child, symbol);
      if (is_layout_output(symbol->name) || std::string_view(own) == agxget(parent, symbol)) continue;
      body += fmt::format("{}  {}={};\n", indent, dot_name(symbol->name),
                          aghtmlstr(own) != 0 ? fmt::format("<{}>", own) : dot_name(own));
    }
    const std::string name = dot_graph_name(child);
    if (name.empty() && body.empty()) {
      text += dot_subgraphs(child, indent);
      continue;
    }
    body += dot_subgraphs(child, indent + "  ");
    for (Agnode_t* node = agfstnode(child); node != nullptr; node = agnxtnode(child, node))
      body += fmt::format("{}  {};\n", indent, dot_name(agnameof(node)));
    text += fmt::format("{0}subgraph {1}{{\n{2}{0}}}\n", indent, name, body);
  }
  return text;
}

}  // namespace

void read_dot(Builder& builder) {
  check_dot_size(builder);
  const std::lock_guard lock(cgraph_mutex);
  const DotGraph graph = parse_dot(builder);
  double scale = 1;
  for_each_dot_value(graph.get(), AGRAPH, graph.get(), [&](std::string_view name, const Value& value) {
    if (const double given = parse_real(value.text).value_or(0);
        name == "inputscale" && given > 1e-100 && given < 1e100)
      scale = given;
    if (!is_layout_output(name)) builder.set_graph_value(name, value);
  });
  read_dot_nodes(builder, graph.get(), scale);
  read_dot_edges(builder, graph.get());
  builder.conventions().missing_length_is_one = builder.length_name() == "len";
  host::NativeMarkup& native = builder.document().native;
  native.of_file["name"] = dot_graph_name(graph.get());
  native.of_file["subgraphs"] = dot_subgraphs(graph.get(), "  ");
  if (!native.of_file["subgraphs"].empty()) native.contents.insert("clusters and subgraphs");
}

}  // namespace isogon::io

#else

void isogon::io::read_dot(Builder& builder) {
  builder.fail("this build cannot read DOT: it was built without Graphviz's cgraph");
}

#endif
