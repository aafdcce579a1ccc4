// Every kernel. Adding one here is all that it takes for each back end to run it. Those of one iteration
// stand in the order that they run, which is what lets many graphs share their launches.
//
// A kernel is a plain struct of arguments with a call operator for one item, and these constants:
//   kName   a label for profilers
//   kTeam   who works on an item (and kLanes, for Team::lanes)
//   kCost   roughly the nanoseconds that an item takes on a CPU, to decide how to share out a launch
#pragma once

#include <variant>

#include "kernels/angle/anneal.h"
#include "kernels/angle/moves.h"
#include "kernels/angle/part_shapes.h"
#include "kernels/angle/spacing.h"
#include "kernels/core/short_sort.h"
#include "kernels/forces/communities.h"
#include "kernels/forces/flow.h"
#include "kernels/forces/repulsion.h"
#include "kernels/forces/springs.h"
#include "kernels/levels/coarsen.h"
#include "kernels/levels/drawing.h"
#include "kernels/linkage/torques.h"
#include "kernels/mma/displacement.h"
#include "kernels/plane/loads.h"
#include "kernels/plane/repair.h"

namespace isogon::kernels {

using AnyKernel =
    std::variant<MmaExact, MmaGrid, MmaHub, PaperStep, FitLengths, ChoosePartners, PairPartners, FindLeaders,
                 NumberClusters, LinkKeys, MarkLinks, MergeLinks, FindRows, Interpolate, BodyKeys, RankEntries,
                 SplitEntries, GatherBodies, PullHubs, BuildCharges, Repel, SumRuns, ScaleSprings, Reframe, SumMeshWork,
                 BalanceMeshSprings, FindContacts, ProposeMoves, CarryLeaves, FindFaults, RepairFaults, MoveInMesh,
                 DrawPushers, PullPieces, DriftVertices, FlowStep, GapKeys, GatherLoads, PressCorners, StepTurns,
                 SpreadSwings, SumChunks, CarrySums, TurnBars, PlaceJoints, GuardGaps, FitLeafStrips, FitInnerStrips,
                 GuardBars, FindGaps, PointKeys, MeasureSpacing, EdgeKeys, ReorderEdges, FitLeafBoxes, FitInnerBoxes,
                 PartShapes, MeasureHeadings, SortRings, Judge, JudgeHub, GuardCrossings, Move, WakeAll, UpdateRest,
                 Anneal>;

}  // namespace isogon::kernels
