#include "host/selftest/comparison.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/angle/mma_solver.h"
#include "host/angle/spacing.h"
#include "host/communities/map_layout.h"
#include "host/confined/flow_layout.h"
#include "host/global/relax.h"
#include "host/pipeline/pipeline.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/plane_layout.h"
#include "host/selftest/generators.h"
#include "kernels/core/random.h"
#include "kernels/cuda/bundling_backend.h"

namespace isogon::host {
namespace {

struct Divergence {};

class ForwardingBackend : public kernels::Backend {
 public:
  explicit ForwardingBackend(kernels::Backend& inner) : inner_(inner) {}

  void* allocate(std::size_t bytes) override { return inner_.allocate(bytes); }
  void release(void* memory) noexcept override { inner_.release(memory); }
  void upload(void* to, const void* from, std::size_t bytes) override { inner_.upload(to, from, bytes); }
  void download(void* to, const void* from, std::size_t bytes) override { inner_.download(to, from, bytes); }
  bool shares_host_memory() const override { return false; }
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    inner_.sort_by_key(keys, values, count, key_bits);
  }
  Index count_set(const std::uint8_t* flags, Index count) override { return inner_.count_set(flags, count); }
  Index exclusive_sum(Index* values, Index count) override { return inner_.exclusive_sum(values, count); }

 protected:
  kernels::Backend& inner() const { return inner_; }

 private:
  kernels::Backend& inner_;
};

/// Passes everything on, and notes a hash of all live memory after each operation. It can stop at the first that
/// differs from an earlier trace, before wrong values lead anywhere worse.
class TracingBackend final : public ForwardingBackend {
 public:
  using Trace = std::vector<std::pair<std::string_view, std::uint64_t>>;

  TracingBackend(kernels::Backend& inner, const Trace* expected) : ForwardingBackend(inner), expected_(expected) {}
  const Trace& trace() const { return trace_; }

  void* allocate(std::size_t bytes) override { return live_.emplace_back(inner().allocate(bytes), bytes).first; }
  void release(void* memory) noexcept override {
    std::erase_if(live_, [&](const auto& block) { return block.first == memory; });
    inner().release(memory);
  }

  void launch(Index items, const kernels::AnyKernel& kernel) override {
    inner().launch(items, kernel);
    note(kernel.name(), items);
  }
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override {
    inner().sort_by_key(keys, values, count, key_bits);
    note("sort_by_key", count);
  }
  Index count_set(const std::uint8_t* flags, Index count) override {
    const Index result = inner().count_set(flags, count);
    note("count_set", result);
    return result;
  }
  Index exclusive_sum(Index* values, Index count) override {
    const Index result = inner().exclusive_sum(values, count);
    note("exclusive_sum", result);
    return result;
  }

 private:
  void note(std::string_view operation, std::uint64_t hash) {
    for (const auto& [memory, bytes] : live_) {
      contents_.resize(bytes);
      inner().download(contents_.data(), memory, bytes);
      hash = kernels::mix(hash, std::hash<std::string>()(contents_));
    }
    trace_.emplace_back(operation, hash);
    if (expected_ != nullptr && (trace_.size() > expected_->size() || trace_.back() != (*expected_)[trace_.size() - 1]))
      throw Divergence();
  }

  const Trace* expected_;
  std::vector<std::pair<void*, std::size_t>> live_;
  std::string contents_;
  Trace trace_;
};

/// Makes each launch as one that is shared, with a second share that has nothing to do.
class SharingBackend final : public ForwardingBackend {
 public:
  using ForwardingBackend::ForwardingBackend;

  void launch(Index items, const kernels::AnyKernel& kernel) override {
    if (items > 0) inner().launch_together(std::array<kernels::Launch, 2>{{{0, kernel}, {items, kernel}}});
  }
};

Positions scattered(Vertex size) {
  Positions positions(size);
  for (Vertex v = 0; v < size; ++v) positions[v] = widen(kernels::random_offset(kernels::mix(7, v)));
  return positions;
}

Workload layout_workload(std::string name, const EdgeList& list, const Options& options) {
  return {std::move(name),
          [graph = list.graph(), options](kernels::Backend& backend) { lay_out(backend, graph, {}, options); }};
}

Workload mma_workload(std::string name, const EdgeList& list) {
  return {std::move(name), [graph = list.graph()](kernels::Backend& backend) {
            mma_step(backend, graph, scattered(graph.size()), 0.05, 4);
          }};
}

Workload springs_workload(std::string name, const EdgeList& list) {
  return {std::move(name), [graph = list.graph()](kernels::Backend& backend) {
            Run run(backend);
            Positions positions = scattered(graph.size());
            relax(run, graph, finest_level(std::array{Vertex{0}, graph.size()}), {7, 2, 1}, {}, positions);
          }};
}

Workload sized_workload(std::string name, const EdgeList& list) {
  Graph graph = list.graph();
  for (Vertex v = 0; v < graph.size(); ++v) graph.shapes.push_back(v % 2 == 0 ? Shape{{3, 1}, 0} : Shape{{0, 0}, 2});
  return {std::move(name), [graph](kernels::Backend& backend) {
            lay_out(backend, graph, {scattered(graph.size()), {}}, {.iterations = 1, .model = Model::springs});
          }};
}

}  // namespace

std::vector<Workload> comparison_workloads() {
  std::vector<Workload> workloads;
  EdgeList hubs;
  for (const Vertex degree : {24, 25, 31, 32, 33, 127, 128, 129}) hubs.append(star(degree));
  workloads.push_back(mma_workload("one MMA step at hubs", hubs));
  for (const Vertex size : {31, 32, 33, 127, 128, 129})
    workloads.push_back(mma_workload(fmt::format("one MMA step, {} vertices", size), scale_free(size, size)));

  EdgeList with_hub = scale_free(65, 1);
  for (Vertex v = 1; v < 40; ++v) with_hub.edges.push_back({0, v});
  EdgeList components = scale_free(17, 2);
  components.append(scale_free(15, 3));
  components.append(irregular_mesh(16, 4));
  EdgeList weighted = irregular_mesh(16, 5);
  for (std::size_t e = 0; e < weighted.edges.size(); ++e)
    weighted.lengths.push_back(1 + 0.1 * static_cast<double>(e % 4));
  workloads.push_back(layout_workload("a network with a hub", with_hub, {.preset = Preset::fast, .iterations = 4}));
  workloads.push_back(layout_workload("components in one launch", components,
                                      {.preset = Preset::fast, .iterations = 2, .no_new_crossings = true}));
  workloads.push_back(layout_workload("given lengths", weighted, {.preset = Preset::fast, .iterations = 2}));
  workloads.push_back(layout_workload("a tree with lengths", outbreak_tree(140, 1), {.iterations = 1}));
  EdgeList network = scale_free(131, 1);
  for (Vertex v = 1; v < 130; ++v) network.edges.push_back({0, v});
  workloads.push_back({"a map of communities", [graph = network.graph()](kernels::Backend& backend) {
                         Run run(backend);
                         map_layout(run, graph, 0.05, 1);
                       }});
  workloads.push_back(
      layout_workload("communities", with_hub, {.preset = Preset::fast, .iterations = 1, .model = Model::communities}));
  workloads.push_back(layout_workload("the paper's embedder", with_hub, {.preset = Preset::paper, .iterations = 3}));
  EdgeList not_planar = scale_free(14, 2);
  for (Vertex u = 0; u < 5; ++u)
    for (Vertex v = 0; v < u; ++v) not_planar.edges.push_back({u, v});
  workloads.push_back(layout_workload("annealing", not_planar, {.preset = Preset::quality, .iterations = 1}));
  workloads.push_back(springs_workload("the springs of a large hub", star(161)));
  workloads.push_back(
      {"the spacing of points", [](kernels::Backend& backend) { local_spacing(backend, scattered(129)); }});
  EdgeList tree = random_tree(70, 1);
  for (int leaf = 0; leaf < 17; ++leaf) tree.edges.push_back({0, tree.vertices++});
  workloads.push_back({"a planar drawing", [graph = tree.graph()](kernels::Backend& backend) {
                         Run run(backend);
                         plane_layout(
                             run, graph, [&] { return tree_embedding(graph); }, 0.1, graph.size() / 2);
                       }});
  workloads.push_back(sized_workload("sizes", irregular_mesh(9, 1)));
  Graph confined = flowing_down(in_groups(not_planar.graph(), 2));
  confined.shapes.assign(confined.size(), {{0.5F, 0.2F}, 0});
  workloads.push_back({"groups and flow", [confined](kernels::Backend& backend) {
                         lay_out(backend, confined, {}, {.preset = Preset::fast, .iterations = 1});
                       }});
  workloads.push_back({"forces along a flow", [graph = flowing_down(not_planar.graph())](kernels::Backend& backend) {
                         Run run(backend);
                         Positions positions = scattered(graph.size());
                         turn_into_flow(run, graph, 0.05, false, positions);
                       }});
  workloads.push_back({"a small graph of a batch", [graph = scale_free(12, 1).graph()](kernels::Backend& backend) {
                         kernels::BundlingBackend bundling(backend);
                         lay_out(bundling, graph, {}, {.preset = Preset::fast, .iterations = 1});
                       }});
  return workloads;
}

Comparison compare_backends(const Workload& workload, kernels::Backend& reference, kernels::Backend& candidate,
                            Launches launches) {
  SharingBackend sharing(candidate);
  TracingBackend expected(reference, nullptr);
  workload.run(expected);
  TracingBackend actual(launches == Launches::shared ? sharing : candidate, &expected.trace());
  Comparison comparison;
  try {
    workload.run(actual);
    if (actual.trace().size() != expected.trace().size()) comparison.difference = "it ends early";
  } catch (const Divergence&) {
    comparison.difference =
        fmt::format("memory differs after operation {}, {}", actual.trace().size(), actual.trace().back().first);
  }
  comparison.operations = actual.trace().size();
  for (const auto& entry : actual.trace()) comparison.kernels.emplace(entry.first);
  return comparison;
}

}  // namespace isogon::host
