// Simulated annealing of a legal plan by random edits. docs/shortening.md describes them.
#pragma once

#include "itinerary.hpp"

namespace pivotplan::KERNEL::direct {

// Temperatures are in 256ths of a move. It falls evenly from `hot` to `cold` while `work` is spent.
struct Cooling {
    int64_t hot, cold, work;
    bool rough;  // whether to try only the edits that make fewer trips, or prepare for that
};

Stretch annealed(const Task& task, const Stretch& stretch, Cooling cooling, uint64_t seed, Watch& watch,
                 Judge judge = {});

}  // namespace pivotplan::KERNEL::direct
