#include "host/job/fingerprint.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "host/job/option_table.h"
#include "host/job/sizes.h"
#include "host/job/structure.h"

namespace isogon::host {
namespace {

/// The preset and the seed are always there, and any other option only if it is not at its default.
std::string options_json(const Job& job, Effect least_direct) {
  nlohmann::json json;
  for (const Option& option : option_table()) {
    const OptionValue value = option.value_in(job);
    if (option.effect > least_direct ||
        (value == option.default_value() && !io::is_one_of(option.name, {"preset", "seed"})))
      continue;
    std::visit(
        [&]<class T>(const T& given) {
          if constexpr (!std::is_same_v<T, std::monostate>) json[std::string(option.name)] = given;
        },
        value);
  }
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

Hasher::Hasher() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) throw std::bad_alloc();
  XXH3_128bits_reset(state_.get());
}

Hasher& Hasher::add(std::string_view bytes) {
  XXH3_128bits_update(state_.get(), bytes.data(), bytes.size());
  return *this;
}

std::string Hasher::hex() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(state_.get());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::optional<std::string> hash_of_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  Hasher hasher;
  std::vector<char> piece(1 << 16);
  while (file.read(piece.data(), std::ssize(piece)).gcount() > 0)
    hasher.add({piece.data(), static_cast<std::size_t>(file.gcount())});
  return file.eof() ? std::optional(hasher.hex()) : std::nullopt;
}

std::string layout_options_json(const Options& options) {
  Job job;
  job.options = options;
  return options_json(job, Effect::drawing);
}

std::string job_options_json(const Job& job) { return options_json(job, Effect::files); }

std::string fingerprint_of(const Subject& subject) {
  const Document& document = subject.document;
  Hasher hasher;
  hasher.add(fmt::format("{} {} {} ", layout_options_json(subject.options), document.size(), document.edges.size()));
  const auto add_numbers = [&](std::initializer_list<double> numbers) {
    hasher.add({reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(double)});
  };
  constexpr double kNotGiven = -1;
  for (std::size_t e = 0; e < document.edges.size(); ++e) {
    const bool has_length = !document.lengths.empty() && !std::isnan(document.lengths[e]);
    add_numbers({1.0 * document.edges[e].u, 1.0 * document.edges[e].v, has_length ? document.lengths[e] : kNotGiven});
  }
  for (const double weight : document.weights) add_numbers({std::isnan(weight) ? kNotGiven : weight});
  const Positions& start = subject.constraints.start;
  const std::vector<std::uint8_t>& pinned = subject.constraints.pinned;
  for (Vertex v = 0; v < start.size(); ++v)
    if (is_known(start[v])) add_numbers({1.0 * v, start[v].x, start[v].y, pinned.empty() ? 0.0 : pinned[v]});
  return hasher.hex();
}

std::string fingerprint_with_structure(const Subject& subject) {
  const Graph& graph = subject.graph;
  Hasher hasher;
  hasher.add(fingerprint_of(subject)).add(given_sizes(subject)).add_array(graph.groups);
  if (graph.group_parents) hasher.add_array(*graph.group_parents);
  if (!graph.descents.empty())
    hasher.add(fmt::format("{} {}", graph.flow.x, graph.flow.y)).add_array(arcs_of(subject.document));
  return hasher.hex();
}

}  // namespace isogon::host
