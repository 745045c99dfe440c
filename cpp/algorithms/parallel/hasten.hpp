// Simulated annealing of a legal plan for fewer parallel steps. docs/parallel.md describes it.
#pragma once

#include "direct/stretch.hpp"

namespace pivotplan::KERNEL {

// One sweep through a plan.
struct Pass {
    int64_t heat;  // in 256ths of a step
    int64_t work;  // for each move
    uint64_t seed;
};

// One of so many consecutive parts of a plan. Those of one pass fit together.
struct Share {
    size_t part, parts;
};

// The result has the share's ends, and may by chance be slower.
direct::Stretch hastened(const direct::Task& task, const direct::Stretch& stretch, Pass pass, Share share,
                         Watch& watch);

}  // namespace pivotplan::KERNEL
