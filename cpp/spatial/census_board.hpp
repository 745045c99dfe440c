// A small shape of the census, and its legal moves.
#pragma once

#include "rules.hpp"

namespace pivotplan::spatial {

class Board {
public:
    explicit Board(const Cells& ring) : grid_(ring, {}) {}

    const Cells& cells() const { return cells_; }

    void push(Cell cell) {
        grid_.add(cell + kMiddle);
        cells_.push_back(cell);
    }
    void pop() {
        grid_.discard(cells_.back() + kMiddle);
        cells_.pop_back();
    }

    // Whether some legal move of module i to a cell satisfies `wanted(i, cell)`. That is asked before the
    // backbone is tested; `then(i, cell)` is asked after, and ends the search by returning true.
    template <typename Wanted, typename Then>
    bool any_move(const Rules& rules, Wanted wanted, Then then) {
        for (size_t i = cells_.size(); i--;) {
            landings_.clear();
            rules.each_fitting(grid_, cells_[i] + kMiddle, 0, [&](const Rule& rule) {
                if (wanted(i, cells_[i] + rule.to)) landings_.push_back(cells_[i] + rule.to);
            });
            if (landings_.empty() || grid_.is_cut(cells_[i] + kMiddle)) continue;
            for (Cell to : landings_)
                if (then(i, to)) return true;
        }
        return false;
    }

private:
    static constexpr Cell kMiddle{8, 8, 4};  // so that most shapes lie within one tile

    Grid grid_;
    Cells cells_, landings_;
};

}  // namespace pivotplan::spatial
