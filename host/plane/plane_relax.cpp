#include "host/plane/plane_relax.h"

#include <numeric>

#include "host/global/relax.h"
#include "host/global/repulsion.h"
#include "host/graph/parallel.h"
#include "host/plane/mesh_repairs.h"
#include "host/stage/thresholds.h"
#include "kernels/plane/loads.h"

namespace isogon::host {
namespace {

constexpr int kIterationsALargePush = 2;

class SpringTable {
 public:
  SpringTable(kernels::Backend& backend, const PlaneLevel& level) : offsets_(backend, 0), springs_(backend, 0) {
    const Triangulation& mesh = level.mesh;
    std::vector<Dart> offsets(mesh.positions.size() + 2);
    for (Side side = 0; side < mesh.side_count(); ++side)
      offsets[mesh.origin(side) + 2] += mesh.dart(side) != kNoDart ? 1 : 0;
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    std::vector<Spring> springs(offsets.back());
    for (Side side = 0; side < mesh.side_count(); ++side) {
      if (mesh.dart(side) == kNoDart) continue;
      const Tie& tie = level.ties[mesh.dart(side) / 2];
      springs[offsets[mesh.origin(side) + 1]++] = {mesh.target(side), kernels::natural_spring(tie.bundle, tie.hops)};
    }
    // Flips change the order of the sides, which must not change the order of a sum when a run is resumed.
    parallel_for(mesh.positions.size(), [&](std::size_t v) {
      std::ranges::sort(springs.begin() + offsets[v], springs.begin() + offsets[v + 1], {}, &Spring::far_end);
    });
    offsets_ = Buffer<Dart>(backend, offsets);
    springs_ = Buffer<Spring>(backend, springs);
  }

  kernels::MeshSprings view() const { return {offsets_.data(), springs_.data()}; }

 private:
  using Spring = kernels::MeshSprings::Spring;
  Buffer<Dart> offsets_;
  Buffer<Spring> springs_;
};

class PlaneRelaxation {
 public:
  PlaneRelaxation(kernels::Backend& backend, float decay, PlaneLevel& level)
      : backend_(backend),
        size_(std::ssize(level.bodies.charges)),
        triangles_(level.mesh.side_count() / 3),
        decay_(decay),
        opening_(opening_for(size_, level.bodies.kind)),
        bounds_(bounds_of(std::span(level.mesh.positions).subspan(Triangulation::kFrame))),
        springs_(backend, level),
        mesh_(backend, level.mesh),
        charges_(backend, level.bodies.charges),
        one_component_(backend, size_),
        narrowed_(backend, size_),
        pushes_(backend, size_),
        work_(backend, chunk_count(size_, kernels::SumMeshWork::kRun)),
        spring_factor_(backend, 1),
        contacts_(backend, std::max(triangles_, chunk_count(std::ssize(level.mesh.positions) * Index{sizeof(Vec2d)},
                                                            sizeof(kernels::Contact)))),
        moves_(backend, level.mesh.positions.size()),
        repairs_(backend, triangles_, moves_.size()) {}

  void flip_toward_delaunay() const { repairs_.repair({mesh_.view(), nullptr}); }

  void iterate(int iteration, int iterations) {
    constexpr int kIterationsASort = 8;
    constexpr int kIterationsALargeSort = 4;
    constexpr int kLastBalance = 8;
    constexpr float kMomentum = 0.9F;
    constexpr float kLongestStep = 0.8F;
    if (iteration % (size_ < kLargeLevel ? kIterationsASort : kIterationsALargeSort) == 0)
      repulsion().sort(narrowed_.data());
    if (size_ < kLargeLevel || iteration % kIterationsALargePush == 0) {
      // New vertices start too close to others, so the first balance is too strong.
      if (iteration <= kLastBalance && (iteration & (iteration - 1)) == 0) balance_springs();
      repulsion().compute(narrowed_.data(), pushes_.data());
    }
    const float left = 1 - static_cast<float>(iteration) / static_cast<float>(iterations);
    backend_.launch(triangles_, kernels::FindContacts{mesh_.view(), charges_.data(), decay_, contacts_.data()});
    backend_.launch(
        size_, kernels::ProposeMoves{mesh_.view(), springs_.view(), charges_.data(), pushes_.data(), contacts_.data(),
                                     spring_factor_.data(), decay_, momentum_at(kMomentum, left),
                                     step_limit_at(kLongestStep, left), moves_.data()});
    backend_.launch(size_, kernels::CarryLeaves{springs_.view(), moves_.data()});
    // The contacts are not read again, so their memory is spare.
    repairs_.repair({mesh_.view(), moves_.data()}, reinterpret_cast<Vec2d*>(contacts_.data()));
    move(moves_.data());
    flip_toward_delaunay();
  }

  void fetch_mesh() const { mesh_.fetch(); }

  /// The mesh itself is saved by the caller's loop.
  void archive_state(StateArchive& archive) {
    fetch_mesh();
    archive(bounds_, moves_, spring_factor_);
    archive(repulsion());
  }

 private:
  /// It is set up late, since a run that is resumed must first have its bounds back.
  Repulsion& repulsion() {
    if (repulsion_) return *repulsion_;
    move(nullptr);
    return repulsion_.emplace(backend_, Repulsion::Bodies{size_, 1, charges_.data(), one_component_.data()}, bounds_,
                              decay_, opening_);
  }

  void move(const Vec2d* moves) const {
    backend_.launch(size_, kernels::MoveInMesh{moves, mesh_.view().positions, narrowed_.data(), springs_.view(),
                                               repairs_.slowings()});
  }

  void balance_springs() {
    repulsion().measure_work(narrowed_.data(), pushes_.data());
    backend_.launch(work_.size(), kernels::SumMeshWork{size_, mesh_.view().positions, springs_.view(), charges_.data(),
                                                       pushes_.data(), work_.data()});
    backend_.launch(1, kernels::BalanceMeshSprings{work_.size(), work_.data(), spring_factor_.data()});
  }

  kernels::Backend& backend_;
  Index size_;
  Index triangles_;
  float decay_;
  float opening_;
  Bounds bounds_;
  SpringTable springs_;
  MeshLoan mesh_;
  Mirror<float> charges_;
  Buffer<std::uint32_t> one_component_;
  Buffer<kernels::Vec2f> narrowed_;
  Buffer<kernels::Push> pushes_;
  Buffer<Vec2d> work_;
  Buffer<double> spring_factor_;
  Buffer<kernels::Contact> contacts_;
  Buffer<Vec2d> moves_;
  MeshRepairs repairs_;
  std::optional<Repulsion> repulsion_;
};

}  // namespace

double drawn_hop(const PlaneLevel& level) {
  const Triangulation& mesh = level.mesh;
  const Vec2d totals = sum_over(0, mesh.side_count(), [&](Side side) {
    if (mesh.dart(side) == kNoDart) return Vec2d{0, 0};
    return Vec2d{norm(mesh.positions[mesh.target(side)] - mesh.positions[mesh.origin(side)]),
                 level.ties[mesh.dart(side) / 2].hops};
  });
  return totals.y > 0 ? totals.x / totals.y : 1;
}

void relax_in_plane(Run& run, kernels::Backend& backend, int iterations, float decay, PlaneLevel& level) {
  // Each round begins with a new push.
  constexpr int kIterationsASmallRound = 6;
  const int each = level.bodies.charges.size() < kLargeLevel ? kIterationsASmallRound : kIterationsALargePush;
  PlaneRelaxation relaxation(backend, decay, level);
  run.rounds(chunk_count(iterations, each), std::tie(relaxation), [&](Index round) {
    if (round == 0) relaxation.flip_toward_delaunay();
    const int first = static_cast<int>(round) * each;
    for (int iteration = first; iteration < std::min(first + each, iterations) && run.keep_going(); ++iteration)
      relaxation.iterate(iteration, iterations);
    return !run.was_cut_short();
  });
  relaxation.fetch_mesh();
}

}  // namespace isogon::host
