// Gives each move of a legal plan the earliest step that its dependencies allow.
//
// The plan is cut into trips: runs of moves by one module. A module is *settled* except during its
// trips, and only settled modules serve as supports or as backbone. Trips are booked in the plan's
// order, each against what the earlier ones have booked, cell by cell. docs/parallel.md shows why
// every step is then legal.
#pragma once

#include "robot.hpp"

namespace pivotplan::KERNEL {

struct Timetable {
    Moves moves;                  // sorted by step, and in their old order within a step
    std::vector<uint32_t> sizes;  // of the steps; none is empty
};

// Uses up the robot. `watch` hears how many moves are booked; once it says to stop, the others take a step
// each. Throws std::invalid_argument on meeting a move that is illegal.
Timetable timetable(Robot& start, const Moves& moves, Watch& watch);

}  // namespace pivotplan::KERNEL
