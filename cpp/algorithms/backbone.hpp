// Whether the backbone held at the moments that a short cut test could not decide.
//
// On a long ring every cut test goes all the way round. Such doubts are collected instead, with the changes
// between them, and settled together: the moments are halved again and again, and a contact is entered in a
// union-find structure once for each stretch of moments that it lasts through. So m changes to n modules
// cost O(n + m log m log n), on any lattice.
#pragma once

#include <optional>

#include "grid.hpp"
#include "watch.hpp"

namespace pivotplan::KERNEL {

class Doubts {
public:
    explicit Doubts(const Grid& grid) : grid_(grid) {}

    // To be called whenever a cell of the grid is filled or emptied.
    void note(Cell cell) {
        if (!moments_.empty()) changes_.push_back(cell);
    }

    // Asks whether the grid is connected as it now stands.
    void raise(size_t move) { moments_.push_back({changes_.size(), grid_.size(), move}); }

    // Whether there is enough to pay for reading the whole grid.
    bool ripe() const { return changes_.size() > 4 * grid_.size() + (1 << 15); }

    // The `move` of the first doubt at which the grid was not connected, if any. Forgets them all.
    std::optional<size_t> settle(Watch& watch);

private:
    struct Moment {
        size_t changes_before, modules, move;
    };

    const Grid& grid_;
    Cells changes_;
    std::vector<Moment> moments_;
};

}  // namespace pivotplan::KERNEL
