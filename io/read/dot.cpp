// DOT, through Graphviz's own parser.
#include "io/read/readers.h"

#ifdef ISOGON_HAS_CGRAPH
#include <cgraph.h>
#include <fmt/format.h>

#include <cstring>
#include <memory>
#include <mutex>
#include <set>

#include "io/look/captions.h"
#include "io/markup_marks.h"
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

/// Two neighbouring doubles can give the same product. The one with fewer digits is the likelier to have been given.
double unscaled(double value, double scale) {
  double best = value / scale;
  for (const double beside : {std::nextafter(best, -HUGE_VAL), std::nextafter(best, HUGE_VAL)})
    if (beside * scale == value && fmt::formatted_size("{}", beside) < fmt::formatted_size("{}", best)) best = beside;
  return best;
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
    at = {unscaled(at.x, scale), unscaled(at.y, scale)};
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

/// Keeps each subgraph that has a name or settings of its own as DOT, and makes a group of each cluster.
class SubgraphReader {
 public:
  explicit SubgraphReader(Builder& builder) : builder_(builder), groups_(builder.document().groups) {}

  std::string read(Agraph_t* root) {
    listed_at_.resize(builder_.document().size());
    read_children(root, 0, 1);
    if (!shared_.empty())
      builder_.notice(
          fmt::format("{} nodes are in two clusters that are not nested, and count only in the first", shared_.size()));
    return std::move(text_);
  }

 private:
  static std::string_view setting(Agraph_t* graph, std::string name) {
    const char* value = agget(graph, name.data());
    return value != nullptr ? value : "";
  }

  static std::string own_settings(Agraph_t* child, Agraph_t* parent, std::string_view indent) {
    std::string text;
    Agraph_t* root = agroot(parent);
    for (Agsym_t* symbol = agnxtattr(root, AGRAPH, nullptr); symbol != nullptr;
         symbol = agnxtattr(root, AGRAPH, symbol)) {
      char* own = agxget(child, symbol);
      if (is_layout_output(symbol->name) || std::string_view(own) == agxget(parent, symbol)) continue;
      text += fmt::format("{}  {}={};\n", indent, dot_name(symbol->name),
                          aghtmlstr(own) != 0 ? fmt::format("<{}>", own) : dot_name(own));
    }
    return text;
  }

  /// Its label, or else its name without the word cluster.
  static std::string name_of_cluster(Agraph_t* cluster, Agraph_t* parent) {
    const std::string_view label = setting(cluster, "label");
    if (!label.empty() && label != setting(parent, "label"))
      return plain_text({label, aghtmlstr(const_cast<char*>(label.data())) != 0 ? Kind::dot_html : Kind::dot_escapes},
                        "");
    const std::string_view name = agnameof(cluster);
    const std::size_t start = name.find_first_not_of("_- ", kClusterPrefix.size());
    return std::string(
        lowercase(name).starts_with(kClusterPrefix) && start != std::string_view::npos ? name.substr(start) : name);
  }

  void read_children(Agraph_t* parent, host::Group group, std::size_t depth) {
    std::vector<Agraph_t*> children;
    for (Agraph_t* child = agfstsubg(parent); child != nullptr; child = agnxtsubg(child)) children.push_back(child);
    std::ranges::sort(children, [](Agraph_t* a, Agraph_t* b) { return a->base.tag.seq < b->base.tag.seq; });
    for (Agraph_t* child : children) read_subgraph(child, parent, group, depth);
  }

  void read_subgraph(Agraph_t* graph, Agraph_t* parent, host::Group outer, std::size_t depth) {
    constexpr std::size_t kDeepestIndent = 10;
    const std::string indent(2 * std::min(depth, kDeepestIndent), ' ');
    const std::string settings = own_settings(graph, parent, indent);
    const std::string name = dot_graph_name(graph);
    if (name.empty() && settings.empty()) return read_children(graph, outer, depth);
    const bool is_cluster = lowercase(agnameof(graph)).starts_with(kClusterPrefix) ||
                            (is_dot_true(setting(graph, "cluster")) && !is_dot_true(setting(parent, "cluster")));
    const host::Group group = is_cluster ? groups_.add(outer, name_of_cluster(graph, parent)) : outer;
    text_ += fmt::format("{}subgraph {}{{\n{}", indent, name, settings);
    if (is_cluster) text_ += fmt::format("{0}{1}{0}", kClusterMark, group);
    const std::size_t start = text_.size();
    read_children(graph, group, depth + 1);
    for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
      const Vertex v = builder_.find_vertex(agnameof(node));
      if (is_cluster) claim(v, group);
      if (listed_at_[v] > start) continue;  // A subgraph within this one has listed it.
      text_ += fmt::format("{}  {};\n", indent, dot_name(agnameof(node)));
      listed_at_[v] = text_.size();
    }
    text_ += indent + "}\n";
  }

  /// Inner clusters have claimed theirs already, and have higher numbers.
  void claim(Vertex v, host::Group group) {
    const host::Group earlier = v < groups_.of_vertices.size() ? groups_.of_vertices[v] : 0;
    if (earlier == 0) groups_.place(v, group);
    if (earlier != 0 && earlier < group) shared_.insert(v);
  }

  static constexpr std::string_view kClusterPrefix = "cluster";

  Builder& builder_;
  host::Grouping& groups_;
  std::string text_;
  std::vector<std::size_t> listed_at_;  ///< Where in the text each node was last listed.
  std::set<Vertex> shared_;
};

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
  native.of_file["subgraphs"] = SubgraphReader(builder).read(graph.get());
  builder.document().is_dot_digraph = agisdirected(graph.get()) != 0;
  if (!native.of_file["subgraphs"].empty()) native.contents.insert("clusters and subgraphs");
}

}  // namespace isogon::io

#else

void isogon::io::read_dot(Builder& builder) {
  builder.fail("this build cannot read DOT: it was built without Graphviz's cgraph");
}

#endif
