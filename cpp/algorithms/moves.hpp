// Lists of moves.
#pragma once

#include <string>
#include <string_view>

#include "cells.hpp"
#include "watch.hpp"

namespace pivotplan::KERNEL {

struct Moves : std::vector<Move> {
    using std::vector<Move>::vector;

    // Where the modules that start on `cells` end.
    Cells carry(Cells cells, Watch& watch) const;

    // The cells that moves `first` to `last` empty, and those that they fill, all told.
    std::pair<Cells, Cells> change(size_t first, size_t last) const;

    // Moves `first` to `last` as JSON arrays, separated by commas. A cell has `dimension` coordinates.
    std::string json(size_t first, size_t last, int dimension) const;

    // Appends each plainly written move, with the comma after it, from `at` on. Returns where it stopped.
    size_t read_json(std::string_view text, size_t at, int dimension);
};

}  // namespace pivotplan::KERNEL
