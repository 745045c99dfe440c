// The moves of a binary plan, as bytes. docs/files.md defines the code.
#pragma once

#include "moves.hpp"

namespace pivotplan::KERNEL {

// Moves `first` to `last`. The bytes refer to no move outside them.
std::string encode(const Moves& moves, size_t first, size_t last);

// Appends the moves in `bytes`. Throws std::invalid_argument, with the cause, if the bytes are not
// in the code or would take `moves` past `total`.
void decode(std::string_view bytes, Moves& moves, size_t total);

}  // namespace pivotplan::KERNEL
