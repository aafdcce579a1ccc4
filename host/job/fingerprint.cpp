#include "host/job/fingerprint.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>

namespace isogon::host {
namespace {

nlohmann::json layout_options(const Options& options) {
  constexpr std::array<const char*, 4> kPresets{"fast", "default", "quality", "paper"};
  const Options usual;
  nlohmann::json json{{"preset", kPresets[static_cast<std::size_t>(options.preset)]}, {"seed", options.seed}};
  if (options.iterations) json["iterations"] = *options.iterations;
  if (options.radius) json["radius"] = *options.radius;
  if (options.grid != usual.grid) json["grid"] = options.grid;
  if (options.length_tolerance != usual.length_tolerance) json["length-tolerance"] = options.length_tolerance;
  if (options.no_new_crossings) json["no-new-crossings"] = true;
  if (options.plane) json["plane"] = true;
  if (options.bends != usual.bends) json["bends"] = options.bends;
  if (options.restarts != usual.restarts) json["restarts"] = options.restarts;
  if (options.model != usual.model) json["model"] = options.model == Model::springs ? "springs" : "communities";
  if (options.min_length != usual.min_length) json["min-length"] = options.min_length;
  return json;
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

std::string layout_options_json(const Options& options) { return layout_options(options).dump(); }

std::string job_options_json(const Job& job) {
  nlohmann::json json = layout_options(job.options);
  if (job.options.time_limit) json["time-limit"] = *job.options.time_limit;
  if (job.read.invert_length) json["invert-length"] = true;
  if (job.read.header != io::Header::detect) json["header"] = job.read.header == io::Header::yes ? "yes" : "no";
  if (job.read.lonlat) json["lonlat"] = true;
  if (job.write.picture_size > 0) json["picture-size"] = job.write.picture_size;
  if (job.write.escape_formulas) json["escape-formulas"] = true;
  for (const auto& [name, value] : {std::pair{"from", &job.read.format},
                                    {"length", &job.read.length},
                                    {"weight", &job.read.weight},
                                    {"source", &job.read.source_column},
                                    {"target", &job.read.target_column},
                                    {"nodes", &job.read.nodes},
                                    {"encoding", &job.read.source.encoding},
                                    {"init", &job.init},
                                    {"pin", &job.pin},
                                    {"size", &job.options.size},
                                    {"label-by", &job.write.label_by},
                                    {"background", &job.write.background},
                                    {"color-by", &job.write.color_by}}) {
    if (!value->empty()) json[name] = *value;
  }
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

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

}  // namespace isogon::host
