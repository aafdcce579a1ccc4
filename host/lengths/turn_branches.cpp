#include "host/lengths/turn_branches.h"

#include <bit>

#include "host/graph/device_graph.h"
#include "host/graph/parallel.h"
#include "host/lengths/linkage_plan.h"
#include "host/stage/wide_tree.h"

namespace isogon::host {
namespace {

constexpr kernels::LinkageWeights kLinkageWeights{.corner = 1,
                                                  .narrowest = 3,
                                                  .outward = 5,
                                                  .gap = 1,
                                                  .tight = 0,
                                                  .spread = 10,
                                                  .step = 1,
                                                  .momentum = 0.9,
                                                  .longest_step = 0.1};
constexpr std::size_t kTightestOneIn = 50;
constexpr double kCoolingShare = 0.2;
constexpr double kLongestWalk = 2;  ///< In mean edges.
constexpr int kSearchEvery = 2;     ///< Iterations between searches for each vertex's tightest gaps.
constexpr Index kGapSearchBudget = 4096;

/// Owns rows that kernels fill in, and turns them into running sums.
class SummedRows {
 public:
  SummedRows(kernels::Backend& backend, Index rows, Index width)
      : backend_(backend),
        rows_(rows),
        width_(width),
        chunks_(chunk_count(rows, kernels::kRowsAChunk)),
        values_(backend, rows * width),
        totals_(backend, 2 * (chunks_ + 1) * width) {}

  double* rows() const { return values_.data(); }
  kernels::RunningSums sum() const {
    backend_.launch(chunks_, kernels::SumChunks{values_.data(), rows_, width_, totals_.data()});
    sum_totals(totals_.data(), chunks_);
    return {values_.data(), totals_.data(), width_};
  }

 private:
  /// The totals of these rows' own chunks follow them in memory.
  void sum_totals(double* totals, Index count) const {
    if (count < 2) return;
    const Index chunks = chunk_count(count, kernels::kRowsAChunk);
    double* above = totals + count * width_;
    backend_.launch(chunks, kernels::SumChunks{totals, count, width_, above});
    sum_totals(above, chunks);
    backend_.launch(count, kernels::CarrySums{totals, width_, above});
  }

  kernels::Backend& backend_;
  Index rows_;
  Index width_;
  Index chunks_;
  Buffer<double> values_;
  Buffer<double> totals_;
};

class Turner {
 public:
  Turner(kernels::Backend& backend, const Graph& graph, const LinkagePlan& plan, double mean_length)
      : backend_(backend),
        count_(std::ssize(plan.joints)),
        bar_count_(std::ssize(plan.bars)),
        vertex_count_(graph.size()),
        mean_length_(mean_length),
        corner_starts_(backend, graph.offsets),
        pressures_(backend, plan.corners.size()),
        joints_(backend, plan.joints),
        corners_(backend, plan.corners),
        set_starts_(backend, plan.set_starts),
        set_bars_(backend, plan.set_bars),
        bars_(backend, plan.bars),
        far_joints_(backend, plan.far_joints),
        turns_(backend, plan.turns),
        blocked_(backend, plan.turns.size()),
        objects_(backend, count_),
        tree_(plan_wide_tree<kernels::StripTree>(bar_count_)),
        strips_(backend, tree_.starts[tree_.levels - 1] + 1),
        swings_(backend, 2 * count_, 1),
        offsets_(backend, 2 * count_, 2),
        loads_(backend, count_, kernels::kLoadColumns),
        positions_(backend, count_),
        tried_positions_(backend, count_),
        turned_(backend, count_),
        tried_turned_(backend, count_),
        gaps_(backend, 2 * count_),
        keys_(backend, 4 * count_),
        order_(backend, 4 * count_),
        short_torques_(backend, count_),
        linkage_{joints_.data(), corners_.data(), turns_.data(), blocked_.data()} {
    tree_.bars = bars_.data();
    tree_.nodes = strips_.data();
    place();
    fit_strips();
    take_tried();
  }

  /// The first search has no earlier gaps to go by, and is so slow that it is made in rounds.
  void find_first_gaps(Run& run) {
    constexpr Index kJointsARound = 32'768;
    run.rounds(chunk_count(count_, kJointsARound), {}, [&](Index round) {
      find_gaps(round * kJointsARound, std::min((round + 1) * kJointsARound, count_), kGapSearchBudget);
    });
  }

  void iterate(const kernels::LinkageWeights& weights) {
    choose_steps(weights);
    // Blocking a step changes what the steps beside it do, so the guards look again until neither objects.
    constexpr int kMostLooks = 24;
    for (int look = 0; look < kMostLooks; ++look) {
      place();
      if (!keeps_gaps()) continue;
      fit_strips();
      if (adds_no_crossing()) return accept();
    }
    blocked_.upload(std::vector<std::uint8_t>(blocked_.size(), 1));
  }

  /// Of the gaps that are not clear, in rising order.
  std::vector<float> clearances() const {
    std::vector<float> found;
    for (const kernels::Gap& gap : gaps_.to_vector())
      if (gap.bar != kernels::kNone) found.push_back(gap.clearance);
    std::ranges::sort(found);
    return found;
  }
  void archive_state(StateArchive& archive) { archive(turns_, blocked_, positions_, turned_, gaps_, accepted_); }

  Positions joint_positions() const { return positions_.to_vector(); }

 private:
  void choose_steps(const kernels::LinkageWeights& weights) {
    const auto joint_count = static_cast<kernels::JointId>(count_);
    backend_.launch(gaps_.size(), kernels::GapKeys{gaps_.data(), joint_count, keys_.data(), order_.data()});
    backend_.sort_by_key(keys_.data(), order_.data(), keys_.size(), static_cast<int>(std::bit_width(joint_count)) + 1);
    backend_.launch(count_, kernels::GatherLoads{linkage_, weights, positions_.data(), gaps_.data(), keys_.data(),
                                                 order_.data(), keys_.size(), far_joints_.data(), mean_length_,
                                                 loads_.rows(), short_torques_.data()});
    backend_.launch(vertex_count_, kernels::PressCorners{corner_starts_.data(), corners_.data(), weights,
                                                         turned_.data(), pressures_.data()});
    backend_.launch(turns_.size(),
                    kernels::StepTurns{linkage_, weights, joint_count, set_starts_.data(), set_bars_.data(),
                                       positions_.data(), pressures_.data(), loads_.sum(), short_torques_.data()});
  }

  void place() {
    backend_.launch(count_, kernels::SpreadSwings{linkage_, swings_.rows()});
    backend_.launch(count_, kernels::TurnBars{linkage_, swings_.sum(), tried_turned_.data(), offsets_.rows()});
    backend_.launch(count_, kernels::PlaceJoints{linkage_, offsets_.sum(), tried_positions_.data()});
  }

  void fit_strips() {
    backend_.launch(nodes_in_level(tree_, 0) * kernels::kGroupLanes,
                    kernels::FitLeafStrips{bars_.data(), bar_count_, tried_positions_.data(), strips_.data()});
    for (int level = 1; level < tree_.levels; ++level)
      backend_.launch(nodes_in_level(tree_, level) * kernels::kGroupLanes,
                      kernels::FitInnerStrips{strips_.data() + tree_.starts[level - 1],
                                              nodes_in_level(tree_, level - 1), strips_.data() + tree_.starts[level]});
  }

  bool keeps_gaps() {
    backend_.launch(count_, kernels::GuardGaps{linkage_, gaps_.data(), turned_.data(), tried_turned_.data(),
                                               tried_positions_.data(), objects_.data()});
    return backend_.count_set(objects_.data(), count_) == 0;
  }

  bool adds_no_crossing() {
    backend_.launch(bar_count_,
                    kernels::GuardBars{linkage_, tree_, positions_.data(), tried_positions_.data(), objects_.data()});
    return backend_.count_set(objects_.data(), bar_count_) == 0;
  }

  void take_tried() {
    positions_.swap(tried_positions_);
    turned_.swap(tried_turned_);
  }

  void accept() {
    take_tried();
    find_gaps(0, count_, ++accepted_ % kSearchEvery == 0 ? kGapSearchBudget : 0);
  }

  void find_gaps(Index first, Index last, Index budget) {
    backend_.launch(last - first,
                    kernels::FindGaps{linkage_, tree_, positions_.data(),
                                      static_cast<float>(kLongestWalk * mean_length_), budget, gaps_.data(), first});
  }

  kernels::Backend& backend_;
  Index count_;
  Index bar_count_;
  Index vertex_count_;
  double mean_length_;
  Mirror<Index> corner_starts_;
  Buffer<kernels::Strain> pressures_;
  Mirror<kernels::Joint> joints_;
  Mirror<kernels::Corner> corners_;
  Mirror<Index> set_starts_;
  Mirror<kernels::JointId> set_bars_;
  Mirror<kernels::BarEnds> bars_;
  Mirror<kernels::FarJoint> far_joints_;
  Buffer<kernels::Turn> turns_;
  Buffer<std::uint8_t> blocked_;
  Buffer<std::uint8_t> objects_;
  kernels::StripTree tree_;
  Buffer<kernels::StripNode> strips_;
  SummedRows swings_;
  SummedRows offsets_;
  SummedRows loads_;
  Buffer<Vec2d> positions_;
  Buffer<Vec2d> tried_positions_;
  Buffer<double> turned_;
  Buffer<double> tried_turned_;
  Buffer<kernels::Gap> gaps_;
  Buffer<std::uint64_t> keys_;
  Buffer<std::uint32_t> order_;
  Buffer<double> short_torques_;
  kernels::Linkage linkage_;
  int accepted_ = 0;
};

}  // namespace

double turn_branches(Run& run, const Graph& graph, const EdgeSets& sets, std::span<const std::uint8_t> fixed,
                     Vertex first_bend, const Turning& turning, Positions& positions) {
  if (graph.edge_count() == 0) return 1;
  const LinkagePlan plan = plan_linkage(graph, positions, sets, fixed, first_bend);
  Turner turner(run.backend(), graph, plan, mean_drawn_length(graph, positions));
  kernels::LinkageWeights weights = kLinkageWeights;
  const auto prepare = [&] {
    turner.find_first_gaps(run);
    // What is tight in a tree of a million leaves would be a collision in one of ten, so the start sets the scale.
    const std::vector<float> start = turner.clearances();
    weights.tight = start.empty() ? 0 : turning.wariness * start[start.size() / kTightestOneIn];
  };
  const auto iterate = [&](Index i) {
    // The last steps are short and have little momentum, so that the drawing comes to rest.
    const double left = std::min((1 - static_cast<double>(i) / turning.iterations) / kCoolingShare, 1.0);
    weights.momentum = kLinkageWeights.momentum * left;
    weights.step = kLinkageWeights.step * left;
    turner.iterate(weights);
  };
  run.in_turn(std::tie(turner, weights.tight), prepare, [&] { run.short_steps(turning.iterations, {}, iterate); });
  const Positions placed = turner.joint_positions();
  for (Vertex v = 0; v < graph.size(); ++v)
    if (fixed[v] == 0) positions[v] = placed[plan.of_vertices[v]];
  const std::vector<float> end = turner.clearances();
  return end.empty() ? 1 : end.front();
}

}  // namespace isogon::host
