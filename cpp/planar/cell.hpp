// Cells and moves of the planar kernel, which serves the paper's five models.
#pragma once

#include <compare>
#include <cstdint>

namespace pivotplan::planar {

constexpr int kDimension = 2;
constexpr int kSight = 2;  // how far from the mover a rule looks, along each axis

struct Cell {
    int32_t x = 0, y = 0;

    int32_t operator[](int axis) const { return axis ? y : x; }
    int32_t& operator[](int axis) { return axis ? y : x; }
    Cell operator+(Cell other) const { return {x + other.x, y + other.y}; }
    Cell operator-(Cell other) const { return {x - other.x, y - other.y}; }
    auto operator<=>(const Cell&) const = default;
};

inline uint64_t hash(Cell cell) {
    uint64_t key = (uint64_t(uint32_t(cell.x)) << 32 | uint32_t(cell.y)) * 0x9E3779B97F4A7C15;
    return (key ^ key >> 32) * 0xD6E8FEB86659FD93;
}

// What tells apart the moves between two cells: whether the module turns counterclockwise.
using Tag = bool;

// Sixteen bytes, and able to hold any move that a file may claim, legal or not.
struct Move {
    Move() = default;
    Move(Cell from, Cell to, Tag ccw) : from(from), to_x(to.x), to_y_and_turn(to.y * 2 + ccw) {}

    Cell to() const { return {to_x, to_y_and_turn >> 1}; }
    Tag tag() const { return to_y_and_turn & 1; }
    // The move that takes this one back, under the inverse rules. Here those are the same rules.
    Move reversed() const { return {to(), from, !tag()}; }
    bool operator==(const Move&) const = default;

    Cell from;
    int32_t to_x = 0, to_y_and_turn = 0;
};

}  // namespace pivotplan::planar
