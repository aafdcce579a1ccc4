#include "io/read/builder.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/own_positions.h"

namespace isogon::io {
namespace {

constexpr std::size_t kMostAttributes = 10'000;

/// A third column with no header is called weight, and may be asked for as value too.
bool is_named_by(std::string_view asked, std::string_view name, int column) {
  const bool is_bare_value = column == 3 && name == "weight" && equals_ignoring_case(asked, "value");
  return equals_ignoring_case(asked, name) || is_bare_value || (column > 0 && parse_integer(asked) == column);
}

}  // namespace

Builder::Builder(const Source& source, const ReadOptions& options) : Cursor(source), options_(options) { restart(); }

void Builder::restart() {
  std::string format = std::move(document_.format);
  document_ = {};
  document_.format = std::move(format);
  document_.notices = source().notices;
  document_.was_guessed_at = !source().notices.empty();
  index_.forget();
  declared_.clear();
  undeclared_.clear();
  for (Names* names : {&graph_names_, &vertex_names_, &edge_names_}) names->clear();
  length_attribute_ = weight_attribute_ = std::nullopt;
  conventions_ = {};
  negative_lengths_ = 0;
}

void Builder::check_size(Index vertices, Index edges, double parser_bytes) const {
  if (vertices > host::kMaxVertices)
    fail(fmt::format("{} vertices is past the limit of {}", vertices, host::kMaxVertices));
  if (edges > host::kMaxEdges) fail(fmt::format("{} edges is past the limit of {}", edges, host::kMaxEdges));
  const double needed =
      150.0 * static_cast<double>(vertices) + 50.0 * static_cast<double>(edges) + value_bytes_ + parser_bytes;
  const auto limit = static_cast<double>(options_.source.memory_limit());
  if (needed > limit)
    fail(fmt::format("{}{} edges need about {}, past the memory limit of {}; see --max-memory",
                     vertices > 0 ? fmt::format("{} vertices and ", vertices) : "", edges, byte_size(needed),
                     byte_size(limit)));
}

Vertex Builder::vertex(std::string_view id) {
  if (const Vertex known = index_.find(id); known != host::kNoVertex) return known;
  if (document_.size() % 4096 == 0) check_size(document_.size(), std::ssize(document_.edges));
  document_.ids.push_back(id);
  return document_.size() - 1;
}

Vertex Builder::declare_vertex(std::string_view id) {
  const Vertex v = vertex(id);
  declared_.resize(document_.size());
  if (declared_[v]) fail(fmt::format("the vertex {} is declared twice", excerpt(id)));
  declared_[v] = true;
  undeclared_.erase(v);
  return v;
}

void Builder::add_numbered_vertices(Index count) {
  check_size(count, 0);
  document_.ids.reserve(count);
  for (Index id = 1; id <= count; ++id) document_.ids.push_number(id);
}

Vertex Builder::numbered_vertex(std::string_view word, Index count) const {
  const std::optional<Index> number = parse_integer(word);
  if (!number)
    fail(word.empty() ? "a vertex number is missing" : fmt::format("{} is not a vertex number", excerpt(word)));
  if (*number < 1 || *number > count)
    fail(fmt::format("vertex {} is out of range: the header has 1 to {}", *number, count));
  return static_cast<Vertex>(*number - 1);
}

Index Builder::count(std::string_view word, std::string_view of_what) const {
  const std::optional<Index> number = parse_integer(word);
  if (!number && !word.empty() && std::ranges::all_of(word, is_digit))
    fail(fmt::format("{} {} is past the limit", excerpt(word), of_what));
  if (!number || *number < 0) fail(fmt::format("expected the number of {}, but found {}", of_what, excerpt(word)));
  return *number;
}

void Builder::sort_numeric_ids() {
  std::vector<std::pair<Index, Vertex>> numbers;
  for (Vertex v = 0; v < document_.size(); ++v) {
    const std::optional<Index> number = parse_integer(document_.ids[v]);
    if (!number) return;
    numbers.emplace_back(*number, v);
  }
  std::sort(numbers.begin(), numbers.end());
  std::vector<Vertex> ranks(numbers.size());
  host::TextColumn ids;
  for (const auto& entry : numbers) {
    ranks[entry.second] = static_cast<Vertex>(ids.size());
    ids.push_back(document_.ids[entry.second]);
  }
  document_.ids = std::move(ids);
  index_.forget();
  for (Edge& edge : document_.edges) edge = {ranks[edge.u], ranks[edge.v]};
}

void Builder::require_declared() {
  if (undeclared_.empty()) return;
  at(undeclared_.begin()->second);
  fail(fmt::format("an edge names the vertex {}, which is not declared",
                   excerpt(document_.ids[undeclared_.begin()->first])));
}

Index Builder::add_edge(Vertex u, Vertex v, bool directed) {
  if (document_.edges.size() % 4096 == 0) check_size(document_.size(), std::ssize(document_.edges));
  for (const Vertex end : {u, v})
    if (!declared_.empty() && (end >= declared_.size() || !declared_[end])) undeclared_.emplace(end, where());
  document_.edges.push_back({u, v});
  document_.directed.push_back(directed);
  return std::ssize(document_.edges) - 1;
}

std::size_t Builder::attribute_in(Attributes& attributes, Names& names, std::string_view name) const {
  if (const auto found = names.find(name); found != names.end()) return found->second;
  if (attributes.size() == kMostAttributes)
    fail(fmt::format("more attribute names than the limit of {}", kMostAttributes));
  attributes.emplace_back(std::string(name));
  return names.emplace(name, attributes.size() - 1).first->second;
}

void Builder::count_value(const Value& value) {
  const double before = value_bytes_;
  value_bytes_ += static_cast<double>(value.text.size()) + 17;
  if (std::floor(before / 1e6) < std::floor(value_bytes_ / 1e6))
    check_size(document_.size(), std::ssize(document_.edges));
}

void Builder::set_position(Vertex v, const Vec2d& position) {
  document_.positions.resize(document_.size(), host::kNowhere);
  document_.positions[v] = position;
}

void Builder::set_coordinate(Vertex v, bool is_x, std::string_view text) {
  document_.positions.resize(document_.size(), host::kNowhere);
  (is_x ? document_.positions[v].x : document_.positions[v].y) =
      checked_coordinate(source(), where(), text, parse_real(trimmed(text)));
}

void Builder::set_vertex_value(Vertex v, std::string_view name, const Value& value) {
  count_value(value);
  const std::size_t attribute = attribute_in(document_.vertex_attributes, vertex_names_, name);
  document_.vertex_attributes[attribute].set(v, value);
}

bool Builder::move_vertex_attribute_last(std::string_view name) {
  Attributes& attributes = document_.vertex_attributes;
  const bool is_known = vertex_names_.contains(name);
  const auto moved = static_cast<Index>(attribute_in(attributes, vertex_names_, name));
  std::rotate(attributes.begin() + moved, attributes.begin() + moved + 1, attributes.end());
  for (std::size_t place = moved; place < attributes.size(); ++place) vertex_names_[attributes[place].name()] = place;
  return is_known;
}

void Builder::keep_markup(bool of_edge, Index owner, std::string_view part, std::string_view markup) {
  if (markup.empty()) return;
  count_value({markup});
  Attributes& parts = of_edge ? document_.native.of_edges : document_.native.of_vertices;
  const auto found = std::ranges::find(parts, part, &Attribute::name);
  (found != parts.end() ? *found : parts.emplace_back(std::string(part))).set(owner, {markup});
}

bool Builder::names_length(std::string_view name, int column) const {
  const std::string& asked = options_.length;
  // Whoever asks for weights does not want them overruled by lengths that were not asked for.
  if (asked.empty())
    return options_.weight.empty() &&
           (is_one_of(name, {"length", "distance"}) || (name == "len" && document_.format == "dot"));
  return asked != "none" && is_named_by(asked, name, column);
}

std::size_t Builder::edge_attribute(std::string_view name, int column) {
  const std::size_t known = document_.edge_attributes.size();
  const std::size_t attribute = attribute_in(document_.edge_attributes, edge_names_, name);
  if (attribute < known) return attribute;
  if (!weight_attribute_ && !options_.weight.empty() && is_named_by(options_.weight, name, column))
    weight_attribute_ = attribute;
  if (!length_attribute_ && names_length(name, column)) length_attribute_ = attribute;
  if (weight_hint_.empty() && is_one_of(name, {"weight", "value"}))
    weight_hint_ = column > 0 ? std::to_string(column) : std::string(name);
  return attribute;
}

void Builder::set_length(Index edge, std::string_view text) {
  const std::optional<double> given = parse_real(text);
  const auto refuse = [&](std::string_view cause) {
    fail(fmt::format("the length {} {}{}", excerpt(text), cause,
                     options_.length.empty() ? "; --length none ignores lengths" : ""));
  };
  double length = given.value_or(host::kMissing);
  if (std::isnan(length)) refuse("is not a number");
  if (std::isinf(length)) refuse("is infinite");
  if (length < 0 && !conventions_.negative_length_is_zero) refuse("is negative");
  negative_lengths_ += length < 0 ? 1 : 0;
  length = std::max(0.0, length);
  if (length == 0 && options_.invert_length) refuse("cannot be inverted");
  if (length > kLargestMagnitude || (length > 0 && length < 1 / kLargestMagnitude))
    refuse("is outside the limits of 1e-100 to 1e100");
  document_.lengths.resize(document_.edges.size(), host::kMissing);
  document_.lengths[edge] = options_.invert_length ? 1 / length : length;
}

void Builder::set_weight(Index edge, std::string_view text) {
  const double weight = parse_real(text).value_or(host::kMissing);
  if (!(std::abs(weight) <= kLargestMagnitude))
    fail(fmt::format("the weight {} is not a number from -1e100 to 1e100", excerpt(text)));
  document_.weights.resize(document_.edges.size(), host::kMissing);
  document_.weights[edge] = weight;
}

void Builder::set_edge_value(Index edge, std::size_t attribute, const Value& value) {
  const bool is_loop = document_.edges[edge].u == document_.edges[edge].v;
  if (is_measure(attribute) && !is_loop && !trimmed(value.text).empty() && !marks_missing(trimmed(value.text)))
    attribute == length_attribute_ ? set_length(edge, trimmed(value.text)) : set_weight(edge, trimmed(value.text));
  count_value(value);
  document_.edge_attributes[attribute].set(edge, value);
}

void Builder::set_graph_value(std::string_view name, const Value& value) {
  const std::size_t attribute = attribute_in(document_.graph_attributes, graph_names_, name);
  document_.graph_attributes[attribute].set(0, value);
}

void Builder::require_attribute(std::string_view flag, std::string_view asked, bool is_found) const {
  if (is_found || asked.empty() || asked == "none" || document_.edges.empty()) return;
  fail(fmt::format("{} {}: the edges have no such column or attribute{}", flag, asked,
                   names_found(document_.edge_attributes)));
}

Index Builder::count_missing(std::vector<double>& values) const {
  values.resize(document_.edges.size(), host::kMissing);
  Index missing = 0;
  for (std::size_t e = 0; e < values.size(); ++e)
    missing += std::isnan(values[e]) && document_.edges[e].u != document_.edges[e].v ? 1 : 0;
  return missing;
}

void Builder::finish_weights() {
  require_attribute("--weight", options_.weight, weight_attribute_.has_value());
  if (document_.weights.empty()) return;
  if (const Index missing = count_missing(document_.weights); missing > 0)
    notice(fmt::format("{} of {} edges have a missing weight, and get the median of the others", missing,
                       document_.edges.size()));
}

void Builder::finish_lengths() {
  const std::string& asked = options_.length;
  require_attribute("--length", asked, length_attribute_.has_value());
  if (document_.lengths.empty()) {
    if (options_.invert_length && !length_attribute_) fail("--invert-length needs --length to name the strengths");
    if (asked.empty() && options_.weight.empty() && !weight_hint_.empty())
      notice(
          fmt::format("edge weights are ignored; --weight {0} makes heavier edges pull harder, and --length {0} takes "
                      "them for exact lengths",
                      weight_hint_));
    return;
  }
  if (negative_lengths_ > 0)
    notice(fmt::format("{} of {} branches have a negative length, and are drawn as zero", negative_lengths_,
                       document_.edges.size()));
  const Index missing = count_missing(document_.lengths);
  if (conventions_.missing_length_is_one)
    std::ranges::replace_if(
        document_.lengths, [](double length) { return std::isnan(length); }, 1.0);
  else if (missing > 0)
    notice(fmt::format("{} of {} edges have a missing length, and get the median of the others", missing,
                       document_.edges.size()));
  if (std::ranges::none_of(document_.lengths, [](double length) { return length > 0; })) {
    notice("every length is zero, so all edges are drawn equally long");
    document_.lengths.clear();
  }
}

Document Builder::finish() {
  at(nullptr);
  check_size(document_.size(), std::ssize(document_.edges));
  finish_weights();
  finish_lengths();
  for (Attributes* attributes : {&document_.graph_attributes, &document_.vertex_attributes, &document_.edge_attributes,
                                 &document_.native.of_vertices, &document_.native.of_edges}) {
    std::erase_if(*attributes, [](const Attribute& attribute) { return attribute.empty(); });
    for (Attribute& attribute : *attributes) attribute.seal();
  }
  settle_own_positions(*this);
  if (!document_.groups.empty()) document_.groups.of_vertices.resize(document_.size());
  document_.edges.shrink_to_fit();
  return std::move(document_);
}

}  // namespace isogon::io
