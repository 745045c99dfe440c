// The one class that moves modules. It checks each move, records it, and can take it back.
#pragma once

#include <functional>

#include "moves.hpp"

namespace pivotplan {

class Robot {
public:
    Robot(const Rules& rules, const Cells& cells, const Cells& fixed, const Cells& blocked)
        : rules(rules), grid(rules.ring(), cells), fixed(fixed), blocked(blocked) {}

    // Calls `visit` with each pivot that a module on `cell` has room for, the backbone aside.
    template <typename Visit>
    void each_pivot(Cell cell, Visit visit) const {
        View seen = grid.view(cell);
        for (const Rule& rule : rules.all())
            if (rule.fits(seen) && may_land(cell + rule.to)) visit(Move(cell, cell + rule.to, rule.ccw));
    }

    bool may_land(Cell cell) const {
        return std::abs(cell.x) <= kFarthest && std::abs(cell.y) <= kFarthest && !blocked.has(cell);
    }

    // Whether there is a module on `cell` that the backbone can spare.
    bool may_leave(Cell cell) const { return grid.has(cell) && !fixed.has(cell) && !grid.is_cut(cell); }

    Moves options(Cell cell) const;

    // Makes all of the moves, or none if one is illegal.
    bool play(const Moves& sequence);

    // Takes moves back until `length` are left.
    void undo(size_t length);

    // The cells that the module can reach while the others stand still, nearest first, its own included.
    Cells reach(Cell cell);

    // Takes the module by a shortest trip to the nearest of `goals`, and returns it.
    std::optional<Cell> travel(Cell cell, const Cells& goals);

    // A breadth-first search in which the modules on `window` move within it, at most `displaced` of
    // them off their cells at a time. `accept(gone, come)` is asked with the grid in each new state, and
    // must leave it so. The robot makes the moves to the first state that it accepts.
    using Accept = std::function<bool(const Cells&, const Cells&)>;
    bool search(const Cells& window, int displaced, const Accept& accept);

    const Rules rules;
    Grid grid;
    const CellSet fixed, blocked;
    Moves moves;

private:
    struct Arrival {
        Move move;
        int previous;
    };
    // Stops early, with the goal last, on reaching one of `goals`.
    std::vector<Arrival> explore(Cell cell, const CellSet& goals);
};

struct Breach {
    enum Kind { kAbsent, kFixed, kBackbone, kPivot, kBlocked, kCollision } kind;
    size_t move;
};

// Replays a plan on the robot's grid. `steps` may be empty, for one move a step. After a breach
// by a pivot or a collision, the grid holds the modules that stay during that step.
std::optional<Breach> replay(Robot& robot, const Moves& moves, const std::vector<uint32_t>& steps);

}  // namespace pivotplan
