// One shard of the census of all shapes of n modules, up to translation. It stores no list of shapes.
//
// Shapes are ranked: first a chosen one, the hub, then the others by their moment of inertia and their cells.
// Each component has one shape of least rank, so counting components is counting the shapes that cannot reach
// one of lower rank. Nearly every shape reaches one in a single move. From the rest, a best-first search either
// finds one, or exhausts the component and so learns its size. The hub's component is never searched: its size
// is what the others leave. Any hub gives the right answer; a compact one gives it quickly.
#pragma once

#include "rules.hpp"
#include "watch.hpp"

namespace pivotplan::KERNEL {

constexpr int kMostModules = 20;

struct Census {
    const Rules& rules;
    const Rules& both_ways;  // with their inverses, which may be the same object; these make the components
    bool skew;               // whether x and y are the axial coordinates of hexagons
    Cells hub;
    size_t shards;
    size_t most_held;  // shapes in one search
};

struct Tally {
    uint64_t shapes = 0, rigid = 0;
    std::vector<uint64_t> components;  // the sizes of those whose least shape is here, the hub's aside
};

// Shards 0 to `shards` - 1 part the shapes of the hub's size among them. Throws std::bad_alloc rather than
// hold too many shapes.
Tally count_shard(const Census& census, size_t shard, Watch& watch);

}  // namespace pivotplan::KERNEL
