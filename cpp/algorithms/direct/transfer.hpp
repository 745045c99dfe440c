// Long trips for the smooth part of the difference: strays go straight to vacancies.
#pragma once

#include "ends.hpp"

namespace pivotplan::KERNEL::direct {

struct Tactic {
    // A stray counts as nearer to a vacancy by so many sixteenths of its distance from the matched modules.
    // At 0 the nearest goes first, and at 16 the one whose trip has the least detour.
    int pull;
    // The vacancies in the order in which they should be peeled off, and so filled last first. May be empty.
    Cells peeling;
};

// Fills what vacancies it can from the strays of one side, in an order that walls none in. Returns the cells
// that the strays left, in order.
Cells transfer(Ends& ends, int side, const Tactic& tactic, Watch& watch);

// While no module is on a cell of the other side, side 0 crawls towards that in a line.
void approach(Ends& ends, Watch& watch);

}  // namespace pivotplan::KERNEL::direct
