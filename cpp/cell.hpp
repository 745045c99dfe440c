// Cells, and a hash table keyed by them.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pivotplan {

using std::size_t;

// Coordinates stay within ±kFarthest, so that sums of two fit in 32 bits and one fits in 31.
constexpr int32_t kFarthest = 1'000'000'000;

struct Cell {
    int32_t x = 0, y = 0;

    Cell operator+(Cell other) const { return {x + other.x, y + other.y}; }
    Cell operator-(Cell other) const { return {x - other.x, y - other.y}; }
    auto operator<=>(const Cell&) const = default;
};

using Cells = std::vector<Cell>;

inline uint64_t hash(Cell cell) {
    uint64_t key = (uint64_t(uint32_t(cell.x)) << 32 | uint32_t(cell.y)) * 0x9E3779B97F4A7C15;
    return (key ^ key >> 32) * 0xD6E8FEB86659FD93;
}

// Open addressing without deletion: several times as fast as std::unordered_map in graph searches.
template <typename Value>
class CellMap {
public:
    explicit CellMap(size_t expected = 16) {
        while (size_t(1) << bits_ < 2 * expected) ++bits_;
        slots_.resize(size_t(1) << bits_);
    }

    Value* find(Cell cell) {
        Slot& slot = slot_for(cell);
        return slot.cell == cell ? &slot.value : nullptr;
    }

    // Whether the cell was new. An old cell keeps its value.
    bool insert(Cell cell, Value value) {
        size_t before = size_;
        Value& stored = (*this)[cell];
        if (size_ > before) stored = value;
        return size_ > before;
    }

    Value& operator[](Cell cell) {
        if (2 * size_ >= slots_.size()) grow();
        Slot& slot = slot_for(cell);
        if (slot.cell != cell) slot.cell = cell, ++size_;
        return slot.value;
    }

private:
    static constexpr Cell kUnused{INT32_MIN, INT32_MIN};
    struct Slot {
        Cell cell = kUnused;
        Value value{};
    };

    Slot& slot_for(Cell cell) {
        size_t at = hash(cell) >> (64 - bits_);
        while (slots_[at].cell != cell && slots_[at].cell != kUnused) at = (at + 1) & (slots_.size() - 1);
        return slots_[at];
    }

    void grow() {
        std::vector<Slot> old(size_t(1) << ++bits_);
        old.swap(slots_);
        for (Slot& slot : old)
            if (slot.cell != kUnused) slot_for(slot.cell) = std::move(slot);
    }

    int bits_ = 4;
    size_t size_ = 0;
    std::vector<Slot> slots_;
};

}  // namespace pivotplan
