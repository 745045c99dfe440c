// Sorts the moves of a legal plan into the steps that a Booker gives them.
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
