// Signed numbers in a binary plan: the sign is folded into the lowest bit, and each byte holds seven bits.
#pragma once

#include <stdexcept>
#include <string>

#include "cells.hpp"

namespace pivotplan::KERNEL {

inline void put(std::string& bytes, int64_t number) {
    uint64_t folded = number < 0 ? -2 * number - 1 : 2 * number;
    for (; folded >= 128; folded >>= 7) bytes += char(folded | 128);
    bytes += char(folded);
}

inline int64_t take(const uint8_t*& next, const uint8_t* end) {
    int64_t folded = 0;
    for (int shift = 0; shift < 35 && next < end; shift += 7) {
        folded |= int64_t(*next & 127) << shift;
        if (*next++ < 128) return folded & 1 ? -(folded + 1) / 2 : folded / 2;
    }
    throw std::invalid_argument("a number is unfinished");
}

inline int32_t coordinate(int64_t number) {
    if (std::abs(number) > kFarthest) throw std::invalid_argument("a cell is past the limit");
    return int32_t(number);
}

}  // namespace pivotplan::KERNEL
