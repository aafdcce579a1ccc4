#include "host/plane/plane_relax.h"

#include <numeric>

#include "host/global/relax.h"
#include "host/global/repulsion.h"
#include "host/graph/parallel.h"
#include "host/plane/guarded_moves.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

constexpr Vertex kFrame = Triangulation::kFrame;
constexpr Vertex kLargeLevel = 30'000;

/// A vertex that is near an edge.
struct Contact {
  Vertex from;
  Vertex to;
  double foot;  ///< The share of the edge that lies before its nearest point.
  Vec2d away;   ///< From there to the vertex. The force and the stiffness are multiples of it.
  double strength;
  double stiffness;
};

/// The forces on a vertex, and how fast they grow as it moves: a symmetric matrix, since a vertex that is wedged
/// between two edges can still slide along them.
struct Load {
  Vec2d force;
  double xx = 0;
  double yy = 0;
  double xy = 0;
  double mean_length = 0;

  void add(const Contact& contact, double share) {
    force += contact.away * (contact.strength * share);
    const Vec2d scaled = contact.away * (contact.stiffness * std::abs(share));
    xx += scaled.x * contact.away.x;
    yy += scaled.y * contact.away.y;
    xy += scaled.x * contact.away.y;
  }
  Vec2d step() const {
    const double determinant = xx * yy - xy * xy;
    if (!(determinant > 0)) return {0, 0};
    return Vec2d{yy * force.x - xy * force.y, xx * force.y - xy * force.x} * (1 / determinant);
  }
};

/// The graph's edges among the mesh's vertices.
struct Springs {
  explicit Springs(const PlaneLevel& level) : offsets(level.mesh.positions.size() + 2) {
    const Triangulation& mesh = level.mesh;
    for (Side side = 0; side < mesh.side_count(); ++side)
      offsets[mesh.origin(side) + 2] += mesh.dart(side) != kNoDart ? 1 : 0;
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    all.resize(offsets.back());
    for (Side side = 0; side < mesh.side_count(); ++side) {
      if (mesh.dart(side) == kNoDart) continue;
      const Tie& tie = level.ties[mesh.dart(side) / 2];
      all[offsets[mesh.origin(side) + 1]++] = {mesh.target(side), kernels::natural_spring(tie.bundle, tie.hops)};
    }
  }

  std::span<const std::pair<Vertex, float>> at(Vertex v) const {
    return {all.data() + offsets[v], all.data() + offsets[v + 1]};
  }
  /// kNoVertex unless `v` is a leaf of a hub.
  Vertex hub_of_leaf(Vertex v) const {
    constexpr std::size_t kHubDegree = 16;
    return at(v).size() == 1 && at(at(v)[0].first).size() >= kHubDegree ? at(v)[0].first : kNoVertex;
  }

  std::vector<Dart> offsets;
  std::vector<std::pair<Vertex, float>> all;  ///< The far end, and the stiffness.
};

/// What passes from one iteration to the next, besides the mesh.
struct Motion {
  Positions moves;
  double spring_factor = 1;
};

class PlaneRelaxation {
 public:
  PlaneRelaxation(kernels::Backend& backend, float decay, PlaneLevel& level, Motion& motion)
      : backend_(backend),
        charges_(level.bodies.charges),
        mesh_(level.mesh),
        size_(static_cast<Vertex>(level.bodies.charges.size())),
        decay_(decay),
        device_charges_(backend, level.bodies.charges),
        one_component_(backend, size_),
        repulsion_(backend, {size_, 1, device_charges_.data(), one_component_.data()},
                   bounds_of(std::span(mesh_.positions).subspan(kFrame)), decay, opening_for(size_, level.bodies.kind)),
        device_pushes_(backend, size_),
        narrowed_(size_),
        device_positions_(backend, size_),
        moves_(motion.moves),
        spring_factor_(motion.spring_factor),
        springs_(level),
        loads_(mesh_.positions.size()),
        contacts_(kChunksAWave) {}

  void iterate(int iteration, int iterations, bool is_first_of_round) {
    constexpr int kIterationsASort = 8;
    constexpr int kIterationsAPush = 2;  // In a large level.
    constexpr int kLastBalance = 8;
    constexpr float kMomentum = 0.9F;
    constexpr float kLongestStep = 0.8F;  // In mean lengths of the vertex's edges.
    // New vertices start too close to others, so the first balance is too strong.
    const bool balances = iteration <= kLastBalance && (iteration & (iteration - 1)) == 0;
    if (balances || is_first_of_round || size_ < kLargeLevel || iteration % kIterationsAPush == 0) {
      parallel_for(size_, [&](Vertex v) { narrowed_[v] = narrow(mesh_.positions[kFrame + v]); });
      device_positions_.upload(narrowed_);
      if (is_first_of_round || iteration % kIterationsASort == 0) repulsion_.sort(device_positions_.data());
      if (balances) balance_springs();
      repulsion_.compute(device_positions_.data(), device_pushes_.data());
      fetch_pushes();
    }
    const float left = 1 - static_cast<float>(iteration) / static_cast<float>(iterations);
    propose(momentum_at(kMomentum, left), step_limit_at(kLongestStep, left));
    move_within_triangles(mesh_, moves_);
    mesh_.flip_all();
  }

 private:
  double charge(Vertex v) const { return charges_[v - kFrame]; }

  void fetch_pushes() {
    if (!backend_.shares_host_memory()) downloaded_ = device_pushes_.to_vector();
    pushes_ = backend_.shares_host_memory() ? device_pushes_.data() : downloaded_.data();
  }

  void balance_springs() {
    repulsion_.measure_work(device_positions_.data(), device_pushes_.data());
    fetch_pushes();
    const Vec2d work = sum_over(kFrame, kFrame + size_, [&](Vertex v) {
      double pulling = 0;
      for (const auto& [u, spring] : springs_.at(v))
        pulling += kernels::spring_work(spring, norm(mesh_.positions[u] - mesh_.positions[v]));
      return Vec2d{charge(v) * pushes_[v - kFrame].stiffness / 2, pulling};
    });
    spring_factor_ = balancing_factor(work.x, work.y);
  }

  /// The side of the graph's, if any, that `v` sees under an obtuse angle through this side of one of its triangles.
  Side edge_faced(Vertex v, Side side) const {
    constexpr int kDeepest = 12;
    const auto is_faced = [&](Side each) {
      const Positions& at = mesh_.positions;
      return dot(at[mesh_.origin(each)] - at[v], at[mesh_.target(each)] - at[v]) < 0;
    };
    for (int depth = 0; depth < kDeepest && is_faced(side); ++depth) {
      if (mesh_.dart(side) != kNoDart) return side;
      const Side beyond = mesh_.twin(side);
      if (beyond == kNoSide) break;
      side = is_faced(Triangulation::after(beyond)) ? Triangulation::after(beyond) : Triangulation::before(beyond);
    }
    return kNoSide;
  }

  /// A vertex and an edge repel one another, the more so the flatter their triangle is.
  Contact contact_of(Vertex v, Side side) const {
    constexpr double kAgainstVertices = 1.5;
    const Vertex a = mesh_.origin(side);
    const Vertex b = mesh_.target(side);
    const Vec2d from_a = mesh_.positions[v] - mesh_.positions[a];
    const Vec2d from_b = mesh_.positions[v] - mesh_.positions[b];
    const double foot = foot_on(from_a - from_b, from_a);
    const Vec2d away = from_a - (from_a - from_b) * foot;
    const double distance2 = std::max(norm2(away), 1e-20);
    const double flatness = kernels::square(dot(from_a, from_b)) / (norm2(from_a) * norm2(from_b));
    const double strength = kAgainstVertices * flatness * charge(v) * std::min(charge(a), charge(b)) *
                            kernels::rough_power(static_cast<float>(distance2), -(decay_ + 1) / 2);
    return {a, b, foot, away, strength, decay_ * strength / distance2};
  }

  /// The edges' share of each contact is left in `contacts`.
  void add_load(Vertex v, double momentum, std::vector<Contact>& contacts) {
    const kernels::Push& push = pushes_[v - kFrame];
    Load load = loads_[v];
    load.force += widen(push.force) * charge(v);
    double stiffness = kernels::kPushStiffness * push.stiffness * charge(v);
    mesh_.for_each_around(v, [&](Side side) {
      if (const Side faced = edge_faced(v, Triangulation::after(side)); faced != kNoSide)
        load.add(contacts.emplace_back(contact_of(v, faced)), 1);
    });
    for (const auto& [u, spring] : springs_.at(v)) {
      const Vec2d toward = mesh_.positions[u] - mesh_.positions[v];
      const double length = norm(toward);
      const double pull = spring_factor_ * spring * length;
      load.force += toward * pull;
      stiffness += kernels::kSpringStiffness * pull;
      load.mean_length += length;
    }
    load.mean_length /= static_cast<double>(springs_.at(v).size());
    load.xx += stiffness;
    load.yy += stiffness;
    // As a force, momentum is spent against an edge that the vertex is closing on.
    if (springs_.hub_of_leaf(v) == kNoVertex) load.force += moves_[v] * (momentum * stiffness);
    loads_[v] = load;
  }

  void propose(double momentum, double longest_step) {
    constexpr double kLeastReach = 0.1;
    parallel_for(loads_.size(), [&](std::size_t v) { loads_[v] = {}; });
    // A few chunks at a time, since all the contacts together would take more memory than the mesh.
    for (Index start = 0; start < size_; start += kChunksAWave * kChunk) {
      const Index count = std::min<Index>(size_ - start, kChunksAWave * kChunk);
      parallel_chunks(count, kChunk, [&](Index first, Index last) {
        for (Index v = kFrame + start + first; v < kFrame + start + last; ++v)
          add_load(static_cast<Vertex>(v), momentum, contacts_[first / kChunk]);
      });
      for (std::vector<Contact>& contacts : contacts_) {
        for (const Contact& contact : contacts) {
          loads_[contact.from].add(contact, contact.foot - 1);
          loads_[contact.to].add(contact, -contact.foot);
        }
        contacts.clear();
      }
    }
    const auto step_of = [&](Vertex v) {
      return limited(loads_[v].step(), longest_step * (loads_[v].mean_length + kLeastReach));
    };
    parallel_for(size_, [&](Vertex body) {
      const Vertex v = kFrame + body;
      // The gaps between a hub's leaves are far narrower than its steps, so they go along with it.
      const Vertex hub = springs_.hub_of_leaf(v);
      moves_[v] = hub == kNoVertex ? step_of(v) : step_of(v) + step_of(hub);
    });
  }

  static constexpr Index kChunk = 512;
  static constexpr Index kChunksAWave = 256;
  kernels::Backend& backend_;
  const std::vector<float>& charges_;
  Triangulation& mesh_;
  Vertex size_;
  float decay_;
  Mirror<float> device_charges_;
  Buffer<std::uint32_t> one_component_;
  Repulsion repulsion_;
  Buffer<kernels::Push> device_pushes_;
  std::vector<kernels::Vec2f> narrowed_;
  Buffer<kernels::Vec2f> device_positions_;
  std::vector<kernels::Push> downloaded_;
  const kernels::Push* pushes_ = nullptr;
  Positions& moves_;
  double& spring_factor_;
  Springs springs_;
  std::vector<Load> loads_;
  std::vector<std::vector<Contact>> contacts_;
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

void relax_in_plane(Run& run, int iterations, float decay, PlaneLevel& level) {
  // Each round sets up afresh, so only a level that takes long is cut into several.
  constexpr int kIterationsARound = 4;
  const bool is_large = level.bodies.charges.size() >= kLargeLevel;
  const int each = is_large ? kIterationsARound : iterations;
  // A small level's repulsion takes less time than a GPU's copies of it would.
  const std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
  Motion motion{Positions(level.mesh.positions.size(), {0, 0})};
  run.rounds(chunk_count(iterations, each), std::tie(motion.moves, motion.spring_factor), [&](Index round) {
    if (round == 0) level.mesh.flip_all();
    PlaneRelaxation relaxation(is_large ? run.backend() : *cpu, decay, level, motion);
    const int first = static_cast<int>(round) * each;
    for (int iteration = first; iteration < std::min(first + each, iterations) && run.keep_going(); ++iteration)
      relaxation.iterate(iteration, iterations, iteration == first);
    return !run.was_cut_short();
  });
}

}  // namespace isogon::host
