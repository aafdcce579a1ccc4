#include "host/job/checkpoint.h"

#include <filesystem>

#include "host/job/checkpoint_v1.h"
#include "host/job/fingerprint.h"
#include "host/pipeline/algorithm_id.h"
#include "io/write/output_file.h"

namespace isogon::host {
namespace {

constexpr std::string_view kCheckpointMagic = "ISOGONCK";
constexpr std::uint64_t kCheckpointVersion = 2;
static_assert(kAlgorithmId.size() == kHashSize);

/// The private part, in the order that it is stored.
template <class State, class UseNumber, class UsePoints>
void for_each_field(State& snapshot, const UseNumber& number, const UsePoints& points) {
  std::apply([&](auto&... each) { (number(each), ...); },
             std::tie(snapshot.steps_done, snapshot.reached, snapshot.restarts_done, snapshot.inherited,
                      snapshot.restarts_inherited, snapshot.best_score, snapshot.start_clearance));
  for (auto* array : {&snapshot.positions, &snapshot.anchors, &snapshot.best}) points(*array);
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
    : path_(std::move(path)), interval_(interval), subject_(subject), fingerprint_(fingerprint_of(subject)) {}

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

  fields.expect_fingerprint(fingerprint_);
  DrawingSoFar drawing = read_stable_part(fields, subject_.graph.size());
  if (fields.text(kHashSize) != kAlgorithmId) return drawing;
  Snapshot snapshot;
  for_each_field(
      snapshot, [&]<class Number>(Number& number) { number = fields.number<Number>(); },
      [&](Positions& points) { points = fields.points(fields.number()); });
  saved_step_ = snapshot.steps_done;
  return snapshot;
}

bool Checkpoint::is_due(const Snapshot& snapshot) const {
  return saved_step_.value_or(0) != snapshot.steps_done && since_saved_.seconds() >= interval_;
}

void Checkpoint::save(const Snapshot& snapshot, const GetDrawingSoFar& drawing_so_far) {
  if (saved_step_ == snapshot.steps_done) return;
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
  const DrawingSoFar drawing = drawing_so_far();
  number(drawing.reached);
  number(drawing.restarts_done);
  points(drawing.positions);
  text(kAlgorithmId);
  for_each_field(snapshot, number, points);
  out.write(checksum.hex());
  out.commit();
  saved_step_ = snapshot.steps_done;
  since_saved_ = {};
}

}  // namespace isogon::host
