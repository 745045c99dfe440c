// Any rule set. Each row of cells that some rule looks at has a table: for each way to fill the row, the rules
// that agree with it, one bit each. The rules that fit are those on which all rows agree.
#pragma once

#include <bit>

#include "grid.hpp"
#include "rule.hpp"

namespace pivotplan::spatial {

class Rules {
public:
    // A rule's tag is its index.
    Rules(Cells ring, std::vector<Rule> rules);

    const Cells& ring() const { return ring_; }
    const std::vector<Rule>& all() const { return rules_; }

    // Calls `visit` with each rule that a module with this paint on `cell` has room and support for.
    // `visit` must leave the grid as it is.
    template <typename Visit>
    void each_fitting(const Grid& grid, Cell cell, Paint paint, Visit visit) const {
        const View seen = grid.view(cell);
        const Table* table = tables_.data();
        for (size_t first = 0; first < rules_.size(); first += 64) {
            uint64_t fitting = ~uint64_t(0);
            for (int row : rows_) fitting &= (*table++)[seen.row(row)];
            for (; fitting; fitting &= fitting - 1) {
                const Rule& rule = rules_[first + std::countr_zero(fitting)];
                if (meets_the_rest(rule, grid, cell, paint)) visit(rule);
            }
        }
    }

    // Likewise if only `walls` are in the way, any of `holds` can give support, and paint is no object.
    template <typename Visit>
    void each_possible(const CellSet& walls, const CellSet& holds, Cell cell, Visit visit) const {
        const View in_the_way = walls.view(cell), at_hand = holds.view(cell);
        for (const Rule& rule : rules_)
            if (fits(rule, in_the_way, at_hand)) visit(rule);
    }

    // The rule that the move names, if it allows the move.
    const Rule* match(const Grid& grid, Move move, Paint paint) const {
        if (move.rule >= rules_.size()) return nullptr;
        const Rule& rule = rules_[move.rule];
        const View seen = grid.view(move.from);
        const bool allowed = move.from + rule.to == move.to() && fits(rule, seen, seen);
        return allowed && meets_the_rest(rule, grid, move.from, paint) ? &rule : nullptr;
    }

private:
    using Table = std::array<uint64_t, 1 << View::kWidth>;

    static bool fits(const Rule& rule, View walls, View holds) {
        return std::ranges::all_of(rule.supports, [&](Cell offset) { return holds.has(offset); }) &&
               std::ranges::none_of(rule.swept, [&](Cell offset) { return walls.has(offset); });
    }

    // What the tables cannot tell: the paints, and whether the module lands beside another.
    bool meets_the_rest(const Rule& rule, const Grid& grid, Cell cell, Paint paint) const {
        for (auto [offset, wanted] : rule.demands)
            if ((offset == Cell{} ? paint : grid.paint(cell + offset)) != wanted) return false;
        if (!rule.needs_contact) return true;
        return std::ranges::any_of(ring_, [&](Cell step) {
            return rule.to + step != Cell{} && grid.has(cell + rule.to + step);
        });
    }

    Cells ring_;
    std::vector<Rule> rules_;
    std::vector<int> rows_;
    std::vector<Table> tables_;  // for each 64 rules, one a row
};

}  // namespace pivotplan::spatial
