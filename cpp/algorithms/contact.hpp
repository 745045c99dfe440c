// Questions about the whole contact graph.
#pragma once

#include "grid.hpp"

namespace pivotplan::KERNEL {

// The cells that `seed` reaches without passing through `without`.
Cells component(const Grid& grid, Cell seed, const Cells& without);

// The maximal 2-connected subgraphs; two cells joined by a bridge are one too.
std::vector<Cells> blocks(const Grid& grid);

// Whether a single block holds all of `part`.
bool in_one_block(const Grid& grid, const CellSet& part);

// For each module, the number of blocks that hold it. A cut vertex is in more than one.
CellMap<int> blocks_held(const Grid& grid);

}  // namespace pivotplan::KERNEL
