#include "host/job/checkpoint.h"

#include <filesystem>

#include "host/job/checkpoint_v1.h"
#include "host/job/fingerprint.h"
#include "host/pipeline/algorithm_id.h"
#include "io/write/output_file.h"

namespace isogon::host {
namespace {

constexpr std::string_view kCheckpointMagic = "ISOGONCK";
constexpr std::uint64_t kCheckpointVersion = 3;
static_assert(kAlgorithmId.size() == kHashSize);

constexpr std::array<std::string_view, 2> kIdsUpToRelease03{"83f203109265296c568ca90a31abc7e5",
                                                            "8069edf44060c05ff2f9fa8e52286b2a"};
constexpr std::string_view kIdOfRelease04 = "c081d2b37c8ea8c406f599e95c34eb45";

/// A snapshot fits only the very sizes that it was made with, and those of names depend on the machine's fonts.
std::string id_for(std::string_view algorithm, const Graph& graph) {
  if (graph.shapes.empty() && graph.groups.empty() && graph.descents.empty()) return std::string(algorithm);
  Hasher hasher;
  hasher.add(algorithm).add_array(graph.shapes).add_array(graph.groups).add_array(graph.descents);
  if (graph.group_parents) hasher.add_array(*graph.group_parents);
  return hasher.add(fmt::format("{} {}", graph.flow.x, graph.flow.y)).hex();
}

DrawingSoFar read_stable_part(CheckpointFields& fields, Vertex size) {
  DrawingSoFar drawing;
  drawing.reached = fields.number<Milestone>();
  drawing.restarts_done = fields.number();
  drawing.positions = fields.points(fields.number());
  fields.require(drawing.reached <= Milestone::refined &&
                     drawing.positions.size() == (drawing.reached == Milestone::none ? 0 : size),
                 "its drawing does not fit the graph");
  return std::ranges::all_of(drawing.positions, is_finite) ? drawing : DrawingSoFar();
}

}  // namespace

Checkpoint::Checkpoint(std::string path, double interval, const Subject& subject)
    : path_(std::move(path)),
      interval_(interval),
      subject_(subject),
      fingerprint_(fingerprint_with_structure(subject)),
      algorithm_id_(id_for(kAlgorithmId, subject.graph)) {}

std::optional<Resumption> Checkpoint::load() {
  if (std::error_code ignored; !std::filesystem::exists(path_, ignored)) return std::nullopt;
  const std::string file = io::read_bytes(path_, io::SourceOptions().memory_limit());
  const std::string_view body = std::string_view(file).substr(0, std::max(file.size(), kHashSize) - kHashSize);
  CheckpointFields fields(path_, body);
  if (!file.starts_with(kCheckpointMagic)) fields.refuse("the checkpoint is damaged, or is not a checkpoint at all");
  fields.text(kCheckpointMagic.size());
  const std::uint64_t version = fields.number();
  fields.require(file.ends_with(Hasher().add(body).hex()), "its checksum does not match");
  fields.require(version > 0, "it has no format version");
  if (version > kCheckpointVersion)
    fields.refuse(fmt::format("the checkpoint has format version {}, from a newer isogon", version));
  if (version == 1) return read_checkpoint_v1(fields, subject_);

  // Release 0.3 left the sizes out.
  Subject unsized = subject_;
  unsized.options = without_sizes(unsized.options);
  version == 2 ? fields.expect_fingerprint(fingerprint_of(subject_), fingerprint_of(unsized))
               : fields.expect_fingerprint(fingerprint_);
  DrawingSoFar drawing = read_stable_part(fields, subject_.graph.size());
  const std::string_view id = fields.text(kHashSize);
  // In version 2, only the id tells of the sizes, groups and flow.
  if (version == 2 && std::ranges::count(kIdsUpToRelease03, id) == 0 && id != id_for(kIdOfRelease04, subject_.graph))
    fields.refuse_as_foreign();
  if (id != algorithm_id_) return drawing;
  Snapshot snapshot;
  for (std::uint64_t loops = fields.number(); loops > 0; --loops) {
    const auto round = fields.number<Index>();
    snapshot.push_back({round, std::string(fields.text(fields.number()))});
  }
  return snapshot;
}

void Checkpoint::save(const Run& run) {
  io::OutputFile out(path_);
  Hasher checksum;
  const auto text = [&](std::string_view bytes) {
    out.write(bytes);
    checksum.add(bytes);
  };
  const auto number = [&](const auto& value) { text({reinterpret_cast<const char*>(&value), sizeof value}); };
  const auto points = [&](const Positions& array) {
    number(std::uint64_t{array.size()});
    text({reinterpret_cast<const char*>(array.data()), array.size() * sizeof(Vec2d)});
  };
  text(kCheckpointMagic);
  number(kCheckpointVersion);
  text(fingerprint_);
  const DrawingSoFar drawing = run.drawing_so_far();
  number(drawing.reached);
  number(drawing.restarts_done);
  points(drawing.positions);
  text(algorithm_id_);
  const Snapshot snapshot = run.snapshot();
  number(std::uint64_t{snapshot.size()});
  for (const SavedLoop& loop : snapshot) {
    number(loop.round);
    number(std::uint64_t{loop.state.size()});
    text(loop.state);
  }
  out.write(checksum.hex());
  out.commit();
  since_saved_ = {};
}

}  // namespace isogon::host
