// Groups and flow: where they come from, and when they can be had.
#pragma once

#include <optional>

#include "host/job/job.h"
#include "isogon/metrics.h"

namespace isogon::host {

/// The groups and the flow that the options ask for, or else that the file has. Throws Error for an unknown attribute.
Structure structure_asked_for(const Subject& subject);

/// The same for a layout. What a flag asks for and other options rule out is an error. What only the file asks for
/// gives way, and the user is told.
Structure structure_to_lay_out(const Subject& subject, const FrontEnd& front_end);

/// The same for a drawing that is given: the file's own groups and flow count only if it keeps them.
Structure structure_of_drawing(const Subject& subject, const Positions& positions);

/// The edges that a flow applies to: those that are directed, or all if none is.
std::vector<Edge> arcs_of(const Document& document);

/// The graph with Graph::groups and Graph::descents set.
Graph with_structure(Graph graph, const Document& document, const Structure& structure);

/// Sets Metrics::overlapping_groups and Metrics::arcs_against_flow, where there are groups or a flow.
void measure_structure(const Document& document, const Drawing& drawing, Metrics& metrics);

}  // namespace isogon::host
