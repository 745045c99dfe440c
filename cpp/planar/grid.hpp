// A set of cells, and the contact graph on it.
//
// Cells are bits in 64 x 64 tiles, and only tiles that hold a cell exist, so memory follows the
// modules and not their bounding box. Rules are matched against a View: the 5 x 5 cells round one
// cell, as 25 bits.
#pragma once

#include <array>
#include <bit>
#include <unordered_map>

#include "cells.hpp"

namespace pivotplan::planar {

using View = uint32_t;

constexpr View bit(Cell offset) { return View(1) << (5 * (offset.y + 2) + offset.x + 2); }

class CellSet {
public:
    CellSet() = default;
    explicit CellSet(const Cells& cells) {
        for (Cell cell : cells) add(cell);
    }
    CellSet(const CellSet& other) : tiles_(other.tiles_), size_(other.size_) {}
    CellSet& operator=(const CellSet&) = delete;

    size_t size() const { return size_; }
    bool has(Cell cell) const { return size_ && row(cell) >> (cell.x & 63) & 1; }

    View view(Cell centre) const {
        View seen = 0;
        Cell corner = centre - Cell{2, 2};
        int x = corner.x & 63, y = corner.y & 63;
        if (y < 60) {
            if (const Tile* tile = find(corner))
                for (int i = 0; i < 5; ++i) seen |= View(tile->rows[y + i] >> x & 31) << 5 * i;
            if (const Tile* tile = x < 60 ? nullptr : find(corner + Cell{4, 0}))
                for (int i = 0; i < 5; ++i) seen |= View(tile->rows[y + i] << (64 - x) & 31) << 5 * i;
            return seen;
        }
        for (int i = 0; i < 5; ++i) {
            uint64_t bits = row(corner + Cell{0, i}) >> x;
            if (x >= 60) bits |= row(corner + Cell{4, i}) << (64 - x);
            seen |= View(bits & 31) << 5 * i;
        }
        return seen;
    }

    void add(Cell cell) {
        Tile* tile = find(cell);
        if (!tile) tile = recent(cell).tile = &tiles_[key(cell)];
        uint64_t &bits = tile->rows[cell.y & 63], mask = uint64_t(1) << (cell.x & 63);
        if (!(bits & mask)) bits |= mask, ++tile->count, ++size_;
    }

    void discard(Cell cell) {
        if (!has(cell)) return;
        Tile* tile = find(cell);
        tile->rows[cell.y & 63] ^= uint64_t(1) << (cell.x & 63);
        --size_;
        if (--tile->count) return;
        recent(cell).tile = nullptr;
        tiles_.erase(key(cell));
    }

    // In sorted order.
    Cells cells() const;

private:
    struct Tile {
        std::array<uint64_t, 64> rows{};
        int count = 0;
    };
    struct Recent {
        Cell key{INT32_MIN, 0};
        Tile* tile = nullptr;
    };
    struct Hash {
        size_t operator()(Cell cell) const { return hash(cell) >> 16; }
    };

    static Cell key(Cell cell) { return {cell.x >> 6, cell.y >> 6}; }
    Recent& recent(Cell cell) const { return recent_[(cell.x >> 6 & 15) << 4 | (cell.y >> 6 & 15)]; }

    Tile* find(Cell cell) const {
        Recent& last = recent(cell);
        if (last.key != key(cell)) {
            auto found = tiles_.find(key(cell));
            last = {key(cell), found == tiles_.end() ? nullptr : const_cast<Tile*>(&found->second)};
        }
        return last.tile;
    }

    uint64_t row(Cell cell) const {
        const Tile* tile = find(cell);
        return tile ? tile->rows[cell.y & 63] : 0;
    }

    std::unordered_map<Cell, Tile, Hash> tiles_;
    mutable std::array<Recent, 256> recent_;  // so even reading is for one thread at a time
    size_t size_ = 0;
};

// A step of the walk round a face: the module that it has come to, and the side that it came in by.
struct Dart {
    Cell at;
    int back = 0;

    bool operator==(const Dart&) const = default;
};

class Grid : public CellSet {
public:
    // `ring` lists the offsets to a cell's neighbours, counterclockwise. No planar rule depends on paint.
    Grid(Cells ring, const Cells& cells, const Painting& = {});

    const Cells& ring() const { return ring_; }
    int degree(Cell cell) const { return std::popcount(view(cell) & beside_); }

    Paint paint(Cell) const { return 0; }
    void put(Cell cell, Paint) { add(cell); }
    Paint lift(Cell cell) {
        discard(cell);
        return 0;
    }
    void shift(Cell from, Cell to) {
        add(to);  // first, so that a tile is not dropped and made again
        discard(from);
    }

    // The step from `cell` across one of its sides.
    Dart across(Cell cell, int side) const {
        int half = int(ring_.size()) / 2;
        return {cell + ring_[side], side < half ? side + half : side - half};
    }

    // The next step round the face. The cell `also` counts as full.
    Dart next(Dart dart, Cell also) const {
        int side = dart.back;
        do side = (side ? side : int(ring_.size())) - 1;
        while (dart.at + ring_[side] != also && !has(dart.at + ring_[side]));
        return across(dart.at, side);
    }

    // Whether the modules next to `cell` fall apart without it, if so many steps can tell. The cell itself may
    // be empty. If they do not, `witness` receives modules that suffice to join them.
    CutTest test_cut(Cell cell, int64_t most_steps = INT64_MAX, Cells* witness = nullptr) const;
    bool is_cut(Cell cell) const { return test_cut(cell).answer == CutTest::kCut; }

private:
    Cells ring_;
    View beside_ = 0;
    std::array<View, 6> toward_{};  // each neighbour's bit
    std::array<View, 6> fan_{};     // the cells that join neighbour i to neighbour i + 1 locally
    mutable std::array<Cells, 4> trails_;
};

}  // namespace pivotplan::planar
