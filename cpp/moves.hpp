// Moves, lists of them, and the move table that Python hands over.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include "grid.hpp"

namespace pivotplan {

// Sixteen bytes, and able to hold any move that a file may claim, legal or not.
struct Move {
    Move() = default;
    Move(Cell from, Cell to, bool ccw) : from(from), to_x(to.x), to_y_and_turn(to.y * 2 + ccw) {}

    Cell to() const { return {to_x, to_y_and_turn >> 1}; }
    bool ccw() const { return to_y_and_turn & 1; }
    Move reversed() const { return {to(), from, !ccw()}; }
    bool operator==(const Move&) const = default;

    Cell from;
    int32_t to_x = 0, to_y_and_turn = 0;
};

struct Moves : std::vector<Move> {
    using std::vector<Move>::vector;

    // Where the modules that start on `cells` end.
    Cells carry(Cells cells) const;

    // The cells that moves `first` to `last` empty, and those that they fill, all told.
    std::pair<Cells, Cells> change(size_t first, size_t last) const;

    // Moves `first` to `last` as JSON arrays, separated by commas.
    std::string json(size_t first, size_t last) const;

    // Appends each plainly written `[x,y,x,y,"cw"],` from `at` on, and returns where it stopped.
    size_t read_json(std::string_view text, size_t at);
};

// One move of a module at the origin. `empty` includes the landing cell.
struct Rule {
    Cell to;
    bool ccw;
    View full, empty;
    Cells swept;

    bool fits(View seen) const { return (seen & (full | empty)) == full; }
};

class Rules {
public:
    using Row = std::tuple<Cell, bool, Cells, Cells>;  // to, ccw, full, empty

    Rules(Cells ring, const std::vector<Row>& rows);

    const Cells& ring() const { return ring_; }
    const std::vector<Rule>& all() const { return rules_; }

    // The rule that allows `move` among the cells `seen` from its start, if any.
    const Rule* match(Move move, View seen) const {
        Cell step = move.to() - move.from;
        if (step.x < -2 || step.x > 2 || step.y < -2 || step.y > 2) return nullptr;
        for (int index : by_landing_[slot(step, move.ccw())])
            if (rules_[index].fits(seen)) return &rules_[index];
        return nullptr;
    }

private:
    static int slot(Cell step, bool ccw) { return 2 * (5 * (step.y + 2) + step.x + 2) + ccw; }

    Cells ring_;
    std::vector<Rule> rules_;
    std::array<std::vector<int>, 50> by_landing_;
};

}  // namespace pivotplan
