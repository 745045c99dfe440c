// The one class that moves modules. It checks each move, records it, and can take it back.
#pragma once

#include <optional>

#include "moves.hpp"
#include "rules.hpp"

namespace pivotplan::KERNEL {

class Robot {
public:
    Robot(const Rules& rules, const Cells& cells, const Cells& fixed, const Cells& blocked, const Painting& painting)
        : rules(rules), grid(rules.ring(), cells, painting), fixed(fixed), blocked(blocked) {}

    // Calls `visit` with each move that a module with this paint on `cell` has room for, the backbone aside.
    template <typename Visit>
    void each_move(Cell cell, Paint paint, Visit visit) const {
        rules.each_fitting(grid, cell, paint, [&](const Rule& rule) {
            if (may_land(cell + rule.to)) visit(rule.at(cell));
        });
    }

    // Whether the module on `cell` could move, the backbone aside.
    bool has_room(Cell cell) const {
        bool found = false;
        each_move(cell, grid.paint(cell), [&](Move) { found = true; });
        return found;
    }

    bool may_land(Cell cell) const { return within_limits(cell) && !blocked.has(cell); }

    // Whether there is a module on `cell` that the backbone can spare.
    bool may_leave(Cell cell) const { return grid.has(cell) && !fixed.has(cell) && !grid.is_cut(cell); }

    // The legal moves of one module.
    Moves options(Cell cell) const;

    // Appends the legal moves of the modules on `cells`, in their order. This is linear in the robot's size.
    void list_moves(const Cells& cells, Moves& found) const;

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

    const Rules& rules;
    Grid grid;
    const CellSet fixed, blocked;
    Moves moves;

private:
    struct Arrival {
        Move move;
        int previous;
    };
    void list_room(Cell cell, Moves& found) const;
    // Stops early, with the goal last, on reaching one of `goals`.
    std::vector<Arrival> explore(Cell cell, const CellSet& goals);
};

}  // namespace pivotplan::KERNEL
