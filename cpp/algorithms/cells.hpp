// What both kernels build on: lists of cells, hash tables keyed by them, and the answer of a cut test.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <utility>
#include <vector>

#include "cell.hpp"

namespace pivotplan::KERNEL {

using std::size_t;
using Cells = std::vector<Cell>;

// Coordinates stay within ±kFarthest, so that sums of two fit in 32 bits and one fits in 31.
constexpr int32_t kFarthest = 1'000'000'000;

// The largest coordinate, whatever its sign.
inline int32_t extent(Cell cell) {
    int32_t most = 0;
    for (int axis = 0; axis < kDimension; ++axis) most = std::max(most, std::abs(cell[axis]));
    return most;
}

inline bool within_limits(Cell cell) { return extent(cell) <= kFarthest; }

inline int64_t dot(Cell a, Cell b) {
    int64_t sum = 0;
    for (int axis = 0; axis < kDimension; ++axis) sum += int64_t(a[axis]) * b[axis];
    return sum;
}

// A colour on which some rule depends, numbered from 1. Every other module has the paint 0.
using Paint = uint32_t;
using Painting = std::vector<std::pair<Cell, Paint>>;

// Whether the modules next to a cell stay together without it, and the steps that it took to tell.
struct CutTest {
    enum Answer { kSpare, kCut, kUnknown } answer;
    int64_t steps;
};

// Open addressing without deletion: several times as fast as std::unordered_map in graph searches.
template <typename Value>
class CellMap {
public:
    explicit CellMap(size_t expected = 16) {
        while (size_t(1) << bits_ < 2 * expected) ++bits_;
        slots_.resize(size_t(1) << bits_);
    }

    size_t size() const { return size_; }

    const Value* find(Cell cell) const {
        const Slot& slot = slots_[place(cell)];
        return slot.cell == cell ? &slot.value : nullptr;
    }
    Value* find(Cell cell) { return const_cast<Value*>(std::as_const(*this).find(cell)); }

    // Whether the cell was new. An old cell keeps its value.
    bool insert(Cell cell, Value value) {
        size_t before = size_;
        Value& stored = (*this)[cell];
        if (size_ > before) stored = value;
        return size_ > before;
    }

    Value& operator[](Cell cell) {
        if (2 * size_ >= slots_.size()) grow();
        Slot& slot = slots_[place(cell)];
        size_ += slot.cell != cell;
        slot.cell = cell;
        return slot.value;
    }

private:
    static constexpr Cell kUnused{INT32_MIN, INT32_MIN};
    struct Slot {
        Cell cell = kUnused;
        Value value{};
    };

    size_t place(Cell cell) const {
        size_t at = hash(cell) >> (64 - bits_);
        while (slots_[at].cell != cell && slots_[at].cell != kUnused) at = (at + 1) & (slots_.size() - 1);
        return at;
    }

    void grow() {
        std::vector<Slot> old(size_t(1) << ++bits_);
        old.swap(slots_);
        for (Slot& slot : old)
            if (slot.cell != kUnused) slots_[place(slot.cell)] = std::move(slot);
    }

    int bits_ = 4;
    size_t size_ = 0;
    std::vector<Slot> slots_;
};

// The numbers that one search gives to the cells that it meets. Beginning another search costs nothing,
// as a slot counts only if it bears the present search's stamp.
class Marks {
public:
    static constexpr int32_t kNone = -1;

    void clear() {
        size_ = 0;
        if (++stamp_) return;
        slots_.assign(slots_.size(), {});
        stamp_ = 1;
    }

    int32_t find(Cell cell) const {
        const Slot& slot = slots_[place(cell)];
        return slot.stamp == stamp_ ? slot.number : kNone;
    }

    // Gives a new cell the number, and returns kNone. An old cell keeps its number, which is returned.
    int32_t claim(Cell cell, int32_t number) {
        Slot& slot = slots_[place(cell)];
        if (slot.stamp == stamp_) return slot.number;
        slot = {cell, stamp_, number};
        if (4 * ++size_ > slots_.size()) grow();
        return kNone;
    }

private:
    struct Slot {
        Cell cell;
        uint32_t stamp = 0;
        int32_t number = 0;
    };

    size_t place(Cell cell) const {
        size_t at = hash(cell) >> shift_;
        while (slots_[at].stamp == stamp_ && slots_[at].cell != cell) at = (at + 1) & (~size_t(0) >> shift_);
        return at;
    }

    void grow() {
        std::vector<Slot> old(2 * slots_.size());
        old.swap(slots_);
        --shift_;
        for (const Slot& slot : old)
            if (slot.stamp == stamp_) slots_[place(slot.cell)] = slot;
    }

    std::vector<Slot> slots_ = std::vector<Slot>(64);
    int shift_ = 58;
    uint32_t stamp_ = 1;
    size_t size_ = 0;
};

}  // namespace pivotplan::KERNEL
