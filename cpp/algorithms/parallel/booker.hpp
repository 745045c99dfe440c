// Gives moves the earliest steps that their dependencies allow.
//
// A *trip* is a run of moves by one module. A module is *settled* except during its trips, and only settled
// modules serve as supports or as backbone. Trips are booked one after another, each against what the earlier
// ones have booked, cell by cell. docs/parallel.md shows why every step is then legal.
#pragma once

#include "robot.hpp"

namespace pivotplan::KERNEL {

using Step = uint32_t;

class Booker {
public:
    // The robot's grid follows the bookings: it holds the modules that are settled after all of them.
    explicit Booker(Robot& robot) : rules_(robot.rules), settled_(robot.grid) {}

    // Returns the move's step. Throws std::invalid_argument if the move is illegal.
    Step book(Move move, bool departs, bool arrives, Watch& watch);

    // The first step in which the backbone can spare the module on `cell`, if it can at all.
    std::optional<Step> departure(Cell cell, Watch& watch);
    // The first step in which a module on `from` has the room and the supports for the rule.
    Step passage(Cell from, const Rule& rule) const;
    // The first step in which a module may come to settle on `cell`.
    Step arrival(Cell cell) const { return at(cell).until; }

private:
    struct Booking {
        Step since = 0;  // from this step on, the cell is as it is now: settled on, or not
        Step until = 0;  // before this step, that must not change
        Step clear = 0;  // from this step on, no move needs the room
    };

    Booking at(Cell cell) const {
        const Booking* found = table_.find(cell);
        return found ? *found : Booking{};
    }
    void seek_older_witness(Cell cell, Step earliest, Step latest, Watch& watch);
    void find_supports(const Rule& rule, Move move);
    Step lift(Cell cell, Watch& watch);

    const Rules& rules_;
    Grid& settled_;
    CellMap<Booking> table_;
    Marks marks_;
    Cells witness_, supports_, last_supports_;
    Paint paint_ = 0;
    Step last_step_ = 0;
};

}  // namespace pivotplan::KERNEL
