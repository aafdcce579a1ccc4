#include "host/cli/checkpoint.h"

#include <bit>
#include <cstring>
#include <filesystem>

#include "host/cli/fingerprint.h"
#include "io/write/output_file.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

constexpr std::string_view kCheckpointMagic = "ISOGONCK";
constexpr std::uint64_t kCheckpointVersion = 1;
constexpr std::size_t kHashSize = 32;

struct CheckpointHeader {
  char magic[8];
  std::uint64_t version;
  char fingerprint[kHashSize];
  std::uint64_t steps_done;
  double best_score;
  std::uint64_t counts[3];
};

template <class Snapshot>
auto arrays_of(Snapshot& snapshot) {
  return std::array{&snapshot.positions, &snapshot.anchors, &snapshot.best};
}

}  // namespace

Checkpoint::Checkpoint(std::string path, double interval, const Input& input, const Options& options)
    : path_(std::move(path)), interval_(interval) {
  Hasher hasher;
  hasher.add(fmt::format("{} {} {} ", layout_options_json(options), input.graph.size(), input.graph.unit));
  hasher.add_array(input.graph.offsets).add_array(input.graph.targets).add_array(input.graph.lengths);
  fingerprint_ = hasher.add_array(input.constraints.start).add_array(input.constraints.pinned).hex();
}

host::Snapshot Checkpoint::load() {
  if (std::error_code ignored; !std::filesystem::exists(path_, ignored)) return {};
  const std::string file = io::read_bytes(path_, io::SourceOptions().memory_limit());
  const auto refusal = [&](std::string_view cause) { return Error(fmt::format("{}: {}", path_, cause)); };
  CheckpointHeader header{};
  if (!file.starts_with(kCheckpointMagic)) throw refusal("the checkpoint is damaged, or is not a checkpoint at all");
  if (file.size() < sizeof header + kHashSize) throw refusal("the checkpoint is damaged: it is cut short");
  std::memcpy(&header, file.data(), sizeof header);
  std::string_view body = std::string_view(file).substr(0, file.size() - kHashSize);
  if (!file.ends_with(Hasher().add(body).hex()))
    throw refusal("the checkpoint is damaged: its checksum does not match");
  if (header.version != kCheckpointVersion)
    throw refusal(fmt::format("the checkpoint has format version {}, from a newer isogon", header.version));
  if (std::string_view(header.fingerprint, kHashSize) != fingerprint_)
    throw refusal("the checkpoint belongs to another input, or to other options");
  body.remove_prefix(sizeof header);
  host::Snapshot snapshot{header.steps_done, {}, {}, {}, header.best_score};
  for (std::size_t i = 0; i < std::size(header.counts); ++i) {
    if (header.counts[i] > body.size() / sizeof(host::Vec2d))
      throw refusal("the checkpoint is damaged: it is cut short");
    host::Positions& array = *arrays_of(snapshot)[i];
    array.resize(header.counts[i]);
    body.remove_prefix(body.copy(reinterpret_cast<char*>(array.data()), array.size() * sizeof(host::Vec2d)));
  }
  saved_step_ = snapshot.steps_done;
  return snapshot;
}

void Checkpoint::save(const host::Snapshot& snapshot) {
  if (saved_step_ == snapshot.steps_done) return;
  CheckpointHeader header{{},
                          kCheckpointVersion,
                          {},
                          snapshot.steps_done,
                          snapshot.best_score,
                          {snapshot.positions.size(), snapshot.anchors.size(), snapshot.best.size()}};
  kCheckpointMagic.copy(header.magic, sizeof header.magic);
  fingerprint_.copy(header.fingerprint, kHashSize);
  io::OutputFile out(path_);
  Hasher checksum;
  const auto put = [&](const void* data, std::size_t size) {
    out.write({static_cast<const char*>(data), size});
    checksum.add({static_cast<const char*>(data), size});
  };
  put(&header, sizeof header);
  for (const host::Positions* array : arrays_of(snapshot)) put(array->data(), array->size() * sizeof(host::Vec2d));
  out.write(checksum.hex());
  out.commit();
  saved_step_ = snapshot.steps_done;
  since_saved_ = {};
}

void Checkpoint::save_if_due(const host::Snapshot& snapshot) {
  if (saved_step_.value_or(0) != snapshot.steps_done && since_saved_.seconds() >= interval_) save(snapshot);
}

void Checkpoint::remove() const {
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

}  // namespace isogon::cli
