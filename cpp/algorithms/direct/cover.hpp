// Finds what covers some strays: the modules that must be carried off before they can move and get away.
#pragma once

#include "ends.hpp"

namespace pivotplan::KERNEL::direct {

using Sides = std::array<bool, 2>;
// Empty cells where there is room to put modules down, by side.
using Clearings = std::array<Cells, 2>;

struct Cover {
    struct Part {
        Cell cell;
        Sides sides;  // those whose module there must go
    };
    std::vector<Part> modules;  // in an order in which they can leave
    std::vector<Part> strays;   // those that are then free to leave, one after another
    int64_t gain = 0;           // what the strays are worth, less the number of modules
};

// Those of the strays that stay out of reach for as long as no matched module moves.
Cells buried(Ends& ends, const Cells& strays, const Clearings& clearings);

struct Approach {
    int64_t worth;   // how many modules each stray is worth carrying off
    Cell pole;       // of two ways to dig, the one towards this is preferred
    bool by_shifts;  // whether to count on strays in a flat face being matched by a shift
};

Cover cover_of(Ends& ends, const Cells& strays, const Clearings& clearings, const Approach& approach);

}  // namespace pivotplan::KERNEL::direct
