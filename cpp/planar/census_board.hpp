// A small shape as rows of bits, and its legal moves.
#pragma once

#include "census.hpp"

namespace pivotplan::planar {

// Cells lie within kMostModules of the origin.
class Board {
public:
    explicit Board(const Cells& ring) : ring_(ring) {
        for (Cell step : ring) beside_ |= bit(step);
    }

    const Cells& cells() const { return cells_; }

    void push(Cell cell) { flip(cell), cells_.push_back(cell); }
    void pop() { flip(cells_.back()), cells_.pop_back(); }

    // Whether some legal move of module i to a cell satisfies `wanted(i, cell)`. That is asked before the
    // backbone is tested; `then(i, cell)` is asked after, and ends the search by returning true.
    template <typename Wanted, typename Then>
    bool any_move(const Rules& rules, Wanted wanted, Then then) {
        for (size_t i = cells_.size(); i--;) {
            View seen = view(cells_[i]);
            bool spare = false;
            for (uint64_t fitting = rules.fitting(seen); fitting; fitting &= fitting - 1) {
                const Rule& rule = rules.all()[std::countr_zero(fitting)];
                if (!wanted(i, cells_[i] + rule.to)) continue;
                if (!spare && !(spare = !is_cut(cells_[i], seen))) break;
                if (then(i, cells_[i] + rule.to)) return true;
            }
        }
        return false;
    }

private:
    using Rows = std::array<uint64_t, 64>;

    static bool has(const Rows& rows, Cell cell) { return rows[cell.y + 32] >> (cell.x + 32) & 1; }
    static void flip(Rows& rows, Cell cell) { rows[cell.y + 32] ^= uint64_t(1) << (cell.x + 32); }
    void flip(Cell cell) { flip(rows_, cell); }

    View view(Cell centre) const {
        View seen = 0;
        for (int i = 0; i < 5; ++i) seen |= View(rows_[centre.y + 30 + i] >> (centre.x + 30) & 31) << 5 * i;
        return seen;
    }

    // Takes the module off the board, then all that one of its neighbours reaches, and puts them back.
    bool is_cut(Cell cell, View seen) {
        if (View near = seen & beside_; !(near & (near - 1))) return false;
        std::array<Cell, kMostModules> taken;
        size_t count = 0;
        flip(taken[count++] = cell);
        for (size_t next = 0; next < count && count < cells_.size(); ++next)
            for (Cell step : ring_)
                if (Cell near = taken[next] + step; has(rows_, near)) {
                    flip(taken[count++] = near);
                    if (!next) break;
                }
        for (size_t i = 0; i < count; ++i) flip(taken[i]);
        return count < cells_.size();
    }

    const Cells& ring_;
    View beside_ = 0;
    Rows rows_{};
    Cells cells_;
};

}  // namespace pivotplan::planar
