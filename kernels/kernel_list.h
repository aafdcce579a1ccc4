// Every kernel, by name only, so that an edit to one recompiles just the code that launches or runs it. Those of one
// iteration stand in the order that they run, which is what lets many graphs share their launches.
//
// A kernel is a plain struct of arguments with a call operator for one item, and these constants:
//   kName   a label for profilers
//   kTeam   who works on an item (and kLanes, for Team::lanes)
//   kCost   roughly the nanoseconds that an item takes on a CPU, to decide how to share out a launch
#pragma once

#include <cstddef>
#include <type_traits>

namespace isogon::kernels {

template <class... Members>
struct List {
  static constexpr std::size_t kCount = sizeof...(Members);

  template <class Wanted>
  static constexpr std::size_t place_of() {
    std::size_t place = 0;
    static_cast<void>(((std::is_same_v<Wanted, Members> || (++place, false)) || ...));
    return place;
  }

  template <class... More>
  constexpr List<Members..., More...> operator+(List<More...> /*more*/) const {
    return {};
  }
};

// Each family has its headers in kernels/families/, and is compiled on its own for the CPU.
using MmaKernels = List<struct MmaExact, struct MmaGrid, struct MmaHub>;
using SpringKernels =
    List<struct PaperStep, struct ChoosePartners, struct PairPartners, struct FindLeaders, struct NumberClusters,
         struct LinkKeys, struct MarkLinks, struct MergeLinks, struct FindRows, struct Interpolate, struct BodyKeys,
         struct RankEntries, struct SplitEntries, struct GatherBodies, struct PullHubs, struct BuildCharges,
         struct Repel, struct SumRuns, struct ScaleSprings, struct Reframe, struct FlowStep>;
using PlaneKernels = List<struct SumMeshWork, struct BalanceMeshSprings, struct FindContacts, struct ProposeMoves,
                          struct CarryLeaves, struct FindFaults, struct RepairFaults, struct MoveInMesh>;
using MapKernels = List<struct ChooseCommunity, struct ChooseForHub, struct JoinCommunities, struct CountBorderArcs,
                        struct ListBorderArcs, struct MergeBorderArcs, struct PullPieces, struct AddPieces,
                        struct MoveOnMap, struct SumMap>;
using LengthKernels = List<struct CountEdgeRows, struct ListTerms, struct SumStress, struct Unfold, struct FitLengths>;
using LinkageKernels =
    List<struct GapKeys, struct GatherLoads, struct PressCorners, struct StepTurns, struct SpreadSwings,
         struct SumChunks, struct CarrySums, struct TurnBars, struct PlaceJoints, struct GuardGaps,
         struct FitLeafStrips, struct FitInnerStrips, struct GuardBars, struct FindGaps>;
using AngleKernels =
    List<struct PointKeys, struct MeasureSpacing, struct EdgeKeys, struct ReorderEdges, struct FitLeafBoxes,
         struct FitInnerBoxes, struct PartShapes, struct MeasureHeadings, struct SortRings, struct Judge,
         struct JudgeHub, struct GuardCrossings, struct Move, struct WakeAll, struct UpdateRest, struct Anneal>;

using Families = List<MmaKernels, SpringKernels, PlaneKernels, MapKernels, LengthKernels, LinkageKernels, AngleKernels>;

template <class... Family>
constexpr auto joined(List<Family...> /*families*/) {
  return (Family() + ...);
}
using AllKernels = decltype(joined(Families()));

}  // namespace isogon::kernels
