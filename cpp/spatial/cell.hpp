// Cells and moves of the spatial kernel, which takes any rule set. A flat lattice lies at z = 0.
#pragma once

#include <compare>
#include <cstdint>

namespace pivotplan::spatial {

constexpr int kDimension = 3;
constexpr int kSight = 3;  // how far from the mover a rule looks, along each axis

struct Cell {
    int32_t x = 0, y = 0, z = 0;

    int32_t operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
    int32_t& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
    Cell operator+(Cell other) const { return {x + other.x, y + other.y, z + other.z}; }
    Cell operator-(Cell other) const { return {x - other.x, y - other.y, z - other.z}; }
    auto operator<=>(const Cell&) const = default;
};

inline uint64_t hash(Cell cell) {
    uint64_t key = (uint64_t(uint32_t(cell.x)) << 32 | uint32_t(cell.y)) * 0x9E3779B97F4A7C15;
    return ((key ^ key >> 32) + uint32_t(cell.z) * 0xC2B2AE3D27D4EB4F) * 0xD6E8FEB86659FD93;
}

// What tells apart the moves between two cells: the index of the rule.
using Tag = uint32_t;

// Able to hold any move that a file may claim, legal or not.
struct Move {
    Move() = default;
    Move(Cell from, Cell to, Tag rule) : from(from), landing(to), rule(rule) {}

    Cell to() const { return landing; }
    Tag tag() const { return rule; }
    // The move that takes this one back, under the inverse rules. A rule and its inverse have one index.
    Move reversed() const { return {landing, from, rule}; }
    bool operator==(const Move&) const = default;

    Cell from, landing;
    Tag rule = 0;
};

}  // namespace pivotplan::spatial
