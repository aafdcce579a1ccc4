#include "host/global/coarsen.h"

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
  const Buffer<Vertex> leaders(backend, clusters);
  Buffer<float> charges(backend, clusters);
  Buffer<std::uint32_t> components(backend, clusters);
  const Buffer<Index> link_starts(backend, clusters);
  backend.launch(size, kernels::NumberClusters{matching, leaders_before.data(), parents.data(), leaders.data(),
                                               charges.data(), components.data(), link_starts.data()});

  const Buffer<kernels::Link> links(backend, backend.exclusive_sum(link_starts.data(), clusters));
  Buffer<Index> offsets(backend, clusters + 1);
  backend.launch(clusters, kernels::GatherLinks{matching, leaders.data(), parents.data(), to_middle.data(),
                                                link_starts.data(), links.data(), offsets.data()});
  const Index arcs = backend.exclusive_sum(offsets.data(), clusters + 1);

  Buffer<Vertex> targets(backend, arcs);
  Buffer<float> hops(backend, arcs);
  Buffer<float> bundles(backend, arcs);
  backend.launch(clusters, kernels::CopyLinks{link_starts.data(), links.data(), offsets.data(), targets.data(),
                                              bundles.data(), hops.data()});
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
