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

CellSet cut_vertices(const Grid& grid);

}  // namespace pivotplan::KERNEL
