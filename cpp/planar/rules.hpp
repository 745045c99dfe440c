// A rule set of the planar kernel: at most 64 rules that see 5 x 5 cells, land beside a support and ignore paint.
#pragma once

#include "grid.hpp"
#include "rule.hpp"

namespace pivotplan::planar {

class Rules {
public:
    Rules(Cells ring, std::vector<Rule> rules);

    const Cells& ring() const { return ring_; }
    const std::vector<Rule>& all() const { return rules_; }

    // The rules that fit a view, one bit each.
    uint64_t fitting(View seen) const {
        return fits_[0][seen & 511] & fits_[1][seen >> 9 & 511] & fits_[2][seen >> 18];
    }

    template <typename Visit>
    void each_of(uint64_t chosen, Visit visit) const {
        for (; chosen; chosen &= chosen - 1) visit(rules_[std::countr_zero(chosen)]);
    }

    // Calls `visit` with each rule that a module on `cell` has room and support for.
    template <typename Visit>
    void each_fitting(const Grid& grid, Cell cell, Paint, Visit visit) const {
        each_of(fitting(grid.view(cell)), visit);
    }

    // Likewise if only `walls` are in the way, and any of `holds` can give support.
    template <typename Visit>
    void each_possible(const CellSet& walls, const CellSet& holds, Cell cell, Visit visit) const {
        const View in_the_way = walls.view(cell), missing = ~holds.view(cell);
        for (size_t i = 0; i < rules_.size(); ++i)
            if (!(masks_[i].empty & in_the_way) && !(masks_[i].full & missing)) visit(rules_[i]);
    }

    // The rule that allows the move, if any.
    const Rule* match(const Grid& grid, Move move, Paint) const {
        Cell step = move.to() - move.from;
        if (extent(step) > kSight) return nullptr;
        uint64_t found = landing_on(step, move.tag()) & fitting(grid.view(move.from));
        return found ? &rules_[std::countr_zero(found)] : nullptr;
    }

    uint64_t landing_on(Cell step, Tag ccw) const { return by_landing_[ccw][std::countr_zero(bit(step))]; }

private:
    struct Masks {
        View full, empty;
    };

    Cells ring_;
    std::vector<Rule> rules_;
    std::vector<Masks> masks_;
    std::array<std::array<uint64_t, 512>, 3> fits_{};  // for each nine bits of a view, the rules that agree
    std::array<std::array<uint64_t, 25>, 2> by_landing_{};
};

}  // namespace pivotplan::planar
