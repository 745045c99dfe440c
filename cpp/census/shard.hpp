// One shard of the census of all shapes of n modules, up to translation. It stores no list of shapes.
//
// Shapes are ranked: first a chosen one, the hub, then the others by their moment of inertia and their cells.
// Each component has one shape of least rank, so counting components is counting the shapes that cannot reach
// one of lower rank. Nearly every shape reaches one in a single move. From the rest, a best-first search either
// finds one, or exhausts the component and so learns its size. The hub's component is never searched: its size
// is what the others leave. Any hub gives the right answer; a compact one gives it quickly.
#pragma once

#include <functional>

#include "board.hpp"

namespace pivotplan {

struct Tally {
    uint64_t shapes = 0, rigid = 0;
    std::vector<uint64_t> components;  // the sizes of those whose least shape is here, the hub's aside
};

// Shards 0 to `shards` - 1 part the shapes of the hub's size among them. `poll` is called often, and may throw.
// Throws std::bad_alloc rather than hold more than `most_held` shapes.
Tally count_shard(const Rules& rules, const Cells& hub, size_t shard, size_t shards, size_t most_held,
                  const std::function<void()>& poll);

}  // namespace pivotplan
