#include "host/communities/map_level.h"

#include <utility>
#include "host/global/repulsion.h"
#include "kernels/forces/map.h"

namespace isogon::host {
namespace {

using kernels::Vec2f;

/// How exactly a level's pushes are summed.
struct Accuracy {
  int passes_a_walk;  ///< The passes between two walks of the tree keep the far field of the first.
  float opening;      ///< The larger, the further away the tree's nodes are opened.
  /// The last share of the passes in which near vertices push apart. In many passes without, a clique shrinks to a
  /// point.
  double elbow_share;
};

Accuracy accuracy_for(std::size_t size, bool is_finest) {
  constexpr std::size_t kFewestToSaveOn = 1000;
  constexpr Accuracy kOfSmall{1, 12, 1};
  constexpr Accuracy kOfCoarse{2, 6, 0};
  constexpr Accuracy kOfFinest{4, 4.5F, 0.2};
  return size < kFewestToSaveOn ? kOfSmall : (is_finest ? kOfFinest : kOfCoarse);
}

/// Well under a radius of 1 the forces are linear, and would press a small, dense graph into a line.
double radius_for(double share_of_root, Vertex whole) {
  constexpr double kLeastRadius = 2;
  return std::max(share_of_root * std::sqrt(whole), kLeastRadius);
}

/// What the last walk measured.
struct Balance {
  Vec2d centre{0, 0};
  double radius = 1;  ///< The root mean square.
  double push = 0;
  double least_push = 0;
  double gravity = 0;
};

class MapLevel {
 public:
  MapLevel(kernels::Backend& backend, const Pieces& pieces, std::span<const float> masses, Vertex whole,
           const MapSchedule& schedule, std::span<const Vec2f> start)
      : backend_(backend),
        pieces_(pieces),
        schedule_(schedule),
        whole_(whole),
        is_finest_(masses.size() == whole),
        accuracy_(accuracy_for(masses.size(), is_finest_)),
        group_starts_(backend, pieces.group_starts),
        targets_(backend, pieces.targets),
        weights_(backend, pieces.weights),
        softness_(backend, pieces.softness),
        owners_(backend, pieces.owners),
        slots_(backend, pieces.slots),
        hubs_(backend, pieces.hubs),
        further_slots_(backend, pieces.further_slots),
        masses_(backend, masses),
        components_(backend, masses.size()),
        pulls_(backend, pieces.slots.size()),
        shares_(backend, chunk_count(std::ssize(masses), kernels::kGroupLanes)),
        totals_(backend, chunk_count(shares_.size(), kernels::SumMap::kGroupsARun)),
        positions_(backend, start),
        speeds_(backend, start.size()),
        repulsion_(backend, {std::ssize(masses), 1, masses_.data(), components_.data()}, page(), 0, accuracy_.opening) {
  }

  int passes_a_walk() const { return accuracy_.passes_a_walk; }

  /// The first walk only measures.
  void walk_and_move(int first_pass) {
    repulsion_.sort(positions_.data());
    repulsion_.gather(positions_.data(), positions_.data());
    if (first_pass == 0) make_pass(0, true, false);
    for (int i = 0; i < passes_a_walk(); ++i) make_pass(first_pass + i, i == 0, true);
  }

  void download(std::span<Vec2f> positions) const { positions_.download(positions); }
  void archive_state(StateArchive& archive) { archive(positions_, speeds_, balance_, is_framed_); }

 private:
  Bounds page() const {
    const double reach = (is_finest_ ? 0.6 : 2) * std::sqrt(whole_) + 10;
    return {{-reach, -reach}, {reach, reach}};
  }

  void make_pass(int pass, bool walks, bool moves) {
    constexpr double kTether = 0.75;
    constexpr double kCoarseTether = 6;
    constexpr double kCoolingShare = 0.25;
    constexpr double kElbow = 0.85;
    constexpr float kBlur = 0.5F;
    constexpr double kLastStep = 0.5;
    constexpr double kMomentum = 0.8;
    constexpr double kLongestStep = 0.1;
    const double done = std::min(1.0 * pass / schedule_.passes, 1.0);
    const double heat = std::min((1 - done) / kCoolingShare, 1.0);
    const double exaggeration =
        schedule_.last_exaggeration *
        std::pow(schedule_.first_exaggeration / schedule_.last_exaggeration, std::max(1 - 2 * done, 0.0));
    const bool has_elbows = is_finest_ && done >= 1 - accuracy_.elbow_share;
    const bool frames = !std::exchange(is_framed_, true);
    backend_.launch(
        std::ssize(pieces_.group_starts) - 1,
        kernels::PullPieces{.group_starts = group_starts_.data(),
                            .targets = targets_.data(),
                            .weights = weights_.data(),
                            .softness = softness_.data(),
                            .owners = owners_.data(),
                            .slots = slots_.data(),
                            .positions = positions_.data(),
                            .tether = static_cast<float>((is_finest_ ? kTether : kCoarseTether) / balance_.radius),
                            .pulls = pulls_.data()});
    if (!pieces_.hubs.empty())
      backend_.launch(std::ssize(pieces_.hubs), kernels::AddPieces{hubs_.data(), further_slots_.data(), pulls_.data()});
    repulsion_.move(kernels::MoveOnMap{
        .walks = walks,
        .pulls = pulls_.data(),
        .area = is_finest_ ? 0 : kAreaOfMass,
        .blur = has_elbows ? 0 : kBlur,
        .gyration_share = is_finest_ ? 1 / accuracy_.opening : 0,
        .push = static_cast<float>(std::max(balance_.push / exaggeration, balance_.least_push)),
        .gravity = static_cast<float>(balance_.gravity),
        .elbow2 = static_cast<float>(has_elbows ? kernels::square(kElbow * balance_.radius) / whole_ : 0),
        .step = static_cast<float>(moves ? std::lerp(kLastStep, 1, heat) : 0),
        .momentum = static_cast<float>(kMomentum * heat),
        .longest_step = static_cast<float>(kLongestStep * balance_.radius),
        .centre = narrow(frames ? balance_.centre : Vec2d{0, 0}),
        .scale = static_cast<float>(frames && !is_finest_ ? std::sqrt(whole_) / balance_.radius : 1),
        .speeds = speeds_.data(),
        .positions = positions_.data(),
        .shares = shares_.data()});
    if (walks) measure();
  }

  /// On the finest level the push is t-SNE's. On the others, and where the drawing would collapse, it balances the
  /// pull.
  void measure() {
    constexpr double kLeastShare = 0.03;
    constexpr double kRegrowth = 1.05;
    // Its work for each unit of mass, on a coarse level. It brings in a large community that only a few edges hold.
    constexpr double kGravity = 0.004;
    const kernels::ChargeTree& tree = repulsion_.tree();
    backend_.launch(totals_.size(),
                    kernels::SumMap{tree.groups, shares_.size(), tree.now, shares_.data(), totals_.data()});
    kernels::MapTotals sum;
    for (const kernels::MapTotals& run : totals_.to_vector()) sum += run;
    const Vec2d centre = sum.position * (1.0 / whole_);
    const double radius = std::sqrt(std::max(sum.position2 / whole_ - norm2(centre), 1e-12));
    const double gravity = is_finest_ ? 0 : kGravity;
    const double pulling = sum.pulling + gravity * whole_;
    const double balancing = pulling > 0 && sum.pushing > 0 ? pulling / sum.pushing : 0;
    balance_ = {centre, radius, is_finest_ ? whole_ / sum.nearness : balancing,
                radius < radius_for(kLeastShare, whole_) ? kRegrowth * balancing : 0, gravity / (radius * radius)};
    is_framed_ = false;
  }

  kernels::Backend& backend_;
  const Pieces& pieces_;
  MapSchedule schedule_;
  Vertex whole_;
  bool is_finest_;
  Accuracy accuracy_;
  Mirror<Index> group_starts_;
  Mirror<Vertex> targets_;
  Mirror<float> weights_;
  Mirror<float> softness_;
  Mirror<Vertex> owners_;
  Mirror<Vertex> slots_;
  Mirror<Vertex> hubs_;
  Mirror<Vertex> further_slots_;
  Mirror<float> masses_;
  Buffer<std::uint32_t> components_;
  Buffer<kernels::Pull> pulls_;
  Buffer<kernels::MapShares> shares_;
  Buffer<kernels::MapTotals> totals_;
  Buffer<Vec2f> positions_;
  Buffer<Vec2f> speeds_;
  Repulsion repulsion_;
  Balance balance_{.radius = is_finest_ ? first_radius(whole_) : std::sqrt(whole_)};
  bool is_framed_ = true;  ///< Whether the drawing has been centred and scaled since it was measured.
};

}  // namespace

double first_radius(Vertex whole) {
  constexpr double kFirstShare = 0.085;
  return radius_for(kFirstShare, whole);
}

void settle_map(Run& run, const Pieces& pieces, std::span<const float> masses, Vertex whole,
                const MapSchedule& schedule, std::vector<Vec2f>& positions) {
  MapLevel level(run.backend(), pieces, masses, whole, schedule, positions);
  run.short_steps(chunk_count(schedule.passes, level.passes_a_walk()), std::tie(level),
                  [&](Index walk) { level.walk_and_move(static_cast<int>(walk) * level.passes_a_walk()); });
  level.download(positions);
}

}  // namespace isogon::host
