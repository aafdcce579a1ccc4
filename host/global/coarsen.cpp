#include "host/global/coarsen.h"
#include "kernels/levels/coarsen.h"

#include <bit>
#include <stdexcept>
#include <utility>

namespace isogon::host {
namespace {

void match(kernels::Backend& backend, const kernels::Matching& matching, Index size, std::uint64_t seed) {
  constexpr int kRounds = 4;
  for (int round = 0; round < kRounds; ++round) {
    backend.launch(size, kernels::ChoosePartners{matching, seed, 0});
    backend.launch(size, kernels::PairPartners{matching});
  }
  backend.launch(size, kernels::ChoosePartners{matching, seed, 1});
}

}  // namespace

std::pair<Graph, Level> CoarseLevel::on_host() const {
  return {{offsets.to_vector(), targets.to_vector(), {}},
          {level.kind, hops.to_vector(), bundles.to_vector(), charges.to_vector(), components.to_vector()}};
}

CoarseLevel coarsen(kernels::Backend& backend, const DeviceLevel& fine, std::uint64_t seed) {
  // The sort numbers the arcs in 32 bits.
  if (!std::in_range<std::uint32_t>(fine.arcs))
    throw std::length_error("the spring model takes at most 2147483647 edges; try --model communities");
  const Vertex size = fine.size();
  const Buffer<Vertex> partners(backend, size);
  const Buffer<std::uint8_t> paired(backend, size);
  const kernels::Matching matching{fine.view, partners.data(), paired.data()};
  match(backend, matching, size, seed);

  const Buffer<Index> leaders_before(backend, size);
  const Buffer<float> to_middle(backend, size);
  backend.launch(size, kernels::FindLeaders{matching, leaders_before.data(), to_middle.data()});
  const Index clusters = backend.exclusive_sum(leaders_before.data(), size);

  Buffer<Vertex> parents(backend, size);
  Buffer<float> charges(backend, clusters);
  Buffer<std::uint32_t> components(backend, clusters);
  backend.launch(size, kernels::NumberClusters{matching, leaders_before.data(), parents.data(), charges.data(),
                                               components.data()});

  const Buffer<std::uint64_t> keys(backend, fine.arcs);
  const Buffer<std::uint32_t> order(backend, fine.arcs);
  const Buffer<float> fine_hops(backend, fine.arcs);
  const kernels::Links links{keys.data(), order.data(), fine.arcs,
                             static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(clusters)))};
  backend.launch(size, kernels::LinkKeys{fine.view, parents.data(), to_middle.data(), links, fine_hops.data()});
  backend.sort_by_key(links.keys, links.arcs, links.count, 2 * static_cast<int>(links.cluster_bits));
  const Buffer<Index> firsts_before(backend, links.count + 1);
  backend.launch(links.count, kernels::MarkLinks{links, firsts_before.data()});
  const Index arcs = backend.exclusive_sum(firsts_before.data(), links.count + 1);
  Buffer<Index> offsets(backend, clusters + 1);
  Buffer<Vertex> targets(backend, arcs);
  Buffer<float> hops(backend, arcs);
  Buffer<float> bundles(backend, arcs);
  backend.launch(links.count, kernels::MergeLinks{fine.view, links, firsts_before.data(), fine_hops.data(),
                                                  targets.data(), bundles.data(), hops.data()});
  backend.launch(links.count + 1, kernels::FindRows{links, firsts_before.data(), clusters, offsets.data()});
  DeviceLevel level{
      {{offsets.data(), targets.data(), nullptr}, hops.data(), bundles.data(), charges.data(), components.data()},
      Level::Kind::aggregated,
      fine.component_count() == 1 ? std::vector<Vertex>{0, static_cast<Vertex>(clusters)}
                                  : component_starts(components.to_vector()),
      arcs};
  return {std::move(level), std::move(parents), std::move(offsets), std::move(targets),
          std::move(hops),  std::move(bundles), std::move(charges), std::move(components)};
}

}  // namespace isogon::host
