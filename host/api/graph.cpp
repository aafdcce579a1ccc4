#include <fmt/format.h>

#include "host/api/graph_data.h"
#include "host/job/communities.h"
#include "host/job/files.h"
#include "host/job/option_table.h"
#include "io/read/read_graph.h"

namespace isogon {
namespace {

host::Document document_of(std::size_t vertex_count, std::span<const Edge> edges) {
  if (vertex_count > host::kMaxVertices)
    throw Error(fmt::format("{} vertices is past the limit of {}", vertex_count, host::kMaxVertices));
  host::Document document;
  for (std::size_t v = 0; v < vertex_count; ++v) document.ids.push_number(v);
  host::Attribute lengths("length");
  host::Attribute weights("weight");
  for (const Edge& edge : edges) {
    if (edge.length) {
      if (*edge.length != 0 && !(*edge.length >= 1e-100 && *edge.length <= 1e100))
        throw Error(fmt::format("edge {} has the length {}, but a length is 0 or from 1e-100 to 1e100",
                                document.edges.size(), *edge.length));
      lengths.set(std::ssize(document.edges), {fmt::to_string(*edge.length), host::Kind::real});
    }
    if (edge.weight) {
      if (!(std::abs(*edge.weight) <= 1e100))
        throw Error(fmt::format("edge {} has the weight {}, but a weight is from -1e100 to 1e100",
                                document.edges.size(), *edge.weight));
      weights.set(std::ssize(document.edges), {fmt::to_string(*edge.weight), host::Kind::real});
      document.weights.resize(edges.size(), host::kMissing);
      document.weights[document.edges.size()] = *edge.weight;
    }
    document.edges.push_back({checked_vertex(edge.source, vertex_count), checked_vertex(edge.target, vertex_count)});
    document.lengths.push_back(edge.length.value_or(host::kMissing));
  }
  document.directed.resize(edges.size());
  if (std::ranges::none_of(document.lengths, [](double length) { return length > 0; })) document.lengths = {};
  if (!lengths.empty()) document.edge_attributes.push_back(std::move(lengths));
  if (!weights.empty()) document.edge_attributes.push_back(std::move(weights));
  return document;
}

}  // namespace

Graph::Graph(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
Graph::Graph(std::size_t vertex_count, std::span<const Edge> edges) {
  host::Document document = document_of(vertex_count, edges);
  host::Graph graph = document.graph();
  *this = GraphAccess::wrap("", std::move(document), std::move(graph));
}

Graph Graph::read(const std::string& path, const ReadOptions& options) {
  host::Job job;
  const host::Option& keep = *host::find_option("keep");
  if (!keep.set(job, options.keep)) throw Error(fmt::format("keep must be {}", keep.what_it_takes()));
  io::ReadOptions& read = job.read;
  read.around = options.around;
  read.hops = options.hops;
  host::validate(job);
  read.format = options.format;
  read.length = options.length;
  read.weight = options.weight;
  read.source_column = options.source;
  read.target_column = options.target;
  read.nodes = options.nodes;
  read.invert_length = options.invert_length;
  if (options.header) read.header = *options.header ? io::Header::yes : io::Header::no;
  read.source.encoding = options.encoding;
  read.source.max_memory = options.max_memory;
  read.lonlat = options.lonlat;
  read.directed = options.directed;
  read.bipartite = options.bipartite;
  read.source.sheet = options.sheet;
  host::Document document = io::read_graph(path, read);
  host::Graph graph = host::graph_of(document, path, read);
  return GraphAccess::wrap(path, std::move(document), std::move(graph));
}

Graph Graph::with_attribute(const std::string& name, std::span<const std::string> values) const {
  if (values.size() != vertex_count())
    throw Error(fmt::format("there are {} values for {} vertices", values.size(), vertex_count()));
  Data data = *data_;
  if (std::ranges::count(data.document.vertex_attributes, name, &host::Attribute::name) > 0)
    throw Error(fmt::format("the vertices already have an attribute called {}", name));
  host::Attribute& attribute = data.document.vertex_attributes.emplace_back(name);
  ++data.document.joined_attributes;
  for (host::Index v = 0; v < std::ssize(values); ++v)
    if (!values[v].empty()) attribute.set(v, io::infer_value(values[v]));
  return Graph(std::make_shared<const Data>(std::move(data)));
}

std::size_t Graph::vertex_count() const { return data_->document.size(); }
std::string Graph::id(std::size_t vertex) const {
  return std::string(data_->document.ids[checked_vertex(vertex, vertex_count())]);
}
std::vector<std::string> Graph::notices() const { return data_->document.notices; }

std::vector<Edge> Graph::edges() const {
  const host::Document& document = data_->document;
  std::vector<Edge> list;
  list.reserve(document.edges.size());
  for (std::size_t e = 0; e < document.edges.size(); ++e) {
    const auto given = [&](const std::vector<double>& values) {
      return values.empty() || std::isnan(values[e]) ? std::nullopt : std::optional(values[e]);
    };
    list.push_back({document.edges[e].u, document.edges[e].v, given(document.lengths), given(document.weights)});
  }
  return list;
}

std::vector<std::optional<std::size_t>> communities(const Graph& graph) {
  std::vector<std::optional<std::size_t>> numbers;
  for (const host::Vertex c : host::communities_of(GraphAccess::data(graph).graph).of_vertices)
    numbers.push_back(c == host::kNoVertex ? std::nullopt : std::optional<std::size_t>(c));
  return numbers;
}

std::string version() { return ISOGON_VERSION; }

}  // namespace isogon
