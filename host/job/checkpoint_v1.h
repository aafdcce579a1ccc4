#pragma once

#include "host/job/checkpoint_fields.h"
#include "host/job/job.h"

namespace isogon::host {

/// The drawing in a checkpoint of release 0.1, from the fields after its version.
DrawingSoFar read_checkpoint_v1(CheckpointFields& fields, const Subject& subject);

}  // namespace isogon::host
