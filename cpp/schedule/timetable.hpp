// Gives each move of a legal plan the earliest step that its dependencies allow.
//
// The plan is cut into trips: runs of moves by one module. A module is *settled* except during its
// trips, and only settled modules serve as supports or as backbone. Trips are booked in the plan's
// order, each against what the earlier ones have booked, cell by cell. docs/parallel.md shows why
// every step is then legal.
#pragma once

#include <functional>

#include "moves.hpp"

namespace pivotplan {

using Step = uint32_t;

// The step of each move, from 0, with no step left empty. `tell` hears now and then how many moves
// are booked. Throws std::invalid_argument on meeting a move that is illegal.
std::vector<Step> timetable(const Rules& rules, const Cells& start, const Moves& moves,
                            const std::function<void(size_t)>& tell);

}  // namespace pivotplan
