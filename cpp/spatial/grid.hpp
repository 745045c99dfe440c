// A set of cells in space, and the contact graph on it.
//
// Cells are bits in tiles of 16 x 16 x 16, and only tiles near a cell exist, so memory follows the modules
// and not their bounding box. A tile also holds a copy of the cells within sight of it. So a change writes
// to two or three tiles, but all that a rule can see from one cell is read from one.
#pragma once

#include <array>
#include <unordered_map>

#include "cells.hpp"

namespace pivotplan::spatial {

// The cells within sight of one cell, as rows along x. It lasts until the set changes.
class View {
public:
    static constexpr int kSide = 16 + 2 * kSight;  // of a tile with its margin
    static constexpr int kWidth = 2 * kSight + 1;

    View(const uint32_t* centre_row, int shift) : centre_row_(centre_row), shift_(shift) {}

    static constexpr int row_of(Cell offset) { return offset.z * kSide + offset.y; }
    // Bit i is the cell at x = i - kSight.
    unsigned row(int number) const { return centre_row_[number] >> shift_ & ((1 << kWidth) - 1); }
    bool has(Cell offset) const { return row(row_of(offset)) >> (offset.x + kSight) & 1; }

private:
    const uint32_t* centre_row_;
    int shift_;
};

class CellSet {
public:
    CellSet() = default;
    explicit CellSet(const Cells& cells) {
        for (Cell cell : cells) add(cell);
    }
    CellSet(const CellSet& other) : tiles_(other.tiles_), size_(other.size_) {}
    CellSet& operator=(const CellSet&) = delete;

    size_t size() const { return size_; }
    bool has(Cell cell) const { return size_ && view(cell).has({}); }

    View view(Cell centre) const {
        const Tile* tile = find(key(centre));
        return {&(tile ? *tile : kBlank).rows[row_in_tile({0, centre.y & 15, centre.z & 15})], centre.x & 15};
    }

    void add(Cell cell) {
        if (!has(cell)) flip(cell, 1);
    }
    void discard(Cell cell) {
        if (has(cell)) flip(cell, -1);
    }

    // In sorted order.
    Cells cells() const;

private:
    struct Tile {
        std::array<uint32_t, View::kSide * View::kSide> rows;
        int count;
    };
    struct Recent {
        Cell key{INT32_MIN, 0, 0};
        Tile* tile = nullptr;
    };
    struct Hash {
        size_t operator()(Cell cell) const { return hash(cell) >> 16; }
    };
    static constexpr Tile kBlank{};

    static Cell key(Cell cell) { return {cell.x >> 4, cell.y >> 4, cell.z >> 4}; }
    static int row_in_tile(Cell local) { return View::row_of(local + Cell{0, kSight, kSight}); }
    Recent& recent(Cell key) const { return recent_[(key.x & 7) << 5 | (key.y & 7) << 2 | (key.z & 3)]; }

    Tile* find(Cell key) const {
        Recent& last = recent(key);
        if (last.key != key) {
            auto found = tiles_.find(key);
            last = {key, found == tiles_.end() ? nullptr : const_cast<Tile*>(&found->second)};
        }
        return last.tile;
    }

    void flip(Cell cell, int change);
    Tile* make(Cell key);

    std::unordered_map<Cell, Tile, Hash> tiles_;
    mutable std::array<Recent, 256> recent_;  // so even reading is for one thread at a time
    size_t size_ = 0, most_tiles_ = 0;
};

class Grid : public CellSet {
public:
    // `ring` lists the offsets to a cell's neighbours, at most 12 and each within 1 along every axis.
    Grid(Cells ring, const Cells& cells, const Painting& painting = {});

    const Cells& ring() const { return ring_; }
    int degree(Cell cell) const;

    Paint paint(Cell cell) const {
        const Paint* found = paints_.size() ? paints_.find(cell) : nullptr;
        return found ? *found : 0;
    }
    void put(Cell cell, Paint paint) {
        add(cell);
        if (paint || paints_.size()) paints_[cell] = paint;
    }
    Paint lift(Cell cell) {
        discard(cell);
        return paint(cell);
    }
    void shift(Cell from, Cell to) { put(to, lift(from)); }

    // Whether the modules next to `cell` fall apart without it, if so many steps can tell. The cell itself may
    // be empty. If they do not, `witness` receives modules that suffice to join them.
    CutTest test_cut(Cell cell, int64_t most_steps = INT64_MAX, Cells* witness = nullptr) const;
    bool is_cut(Cell cell) const { return test_cut(cell).answer == CutTest::kCut; }

private:
    using Block = uint32_t;  // the 3 x 3 x 3 cells round one, as bits

    struct Wet {
        Cell cell;
        int parent, flood;
    };

    Block block(Cell centre) const;
    bool joined_nearby(Cell cell) const;
    void testify(int wet, Cells& witness) const;

    Cells ring_;
    Block beside_ = 0;
    std::array<Block, 27> touching_{};
    CellMap<Paint> paints_;
    mutable Marks marks_;
    mutable std::vector<Wet> wet_;
    mutable std::array<std::vector<int>, 12> queues_;
};

}  // namespace pivotplan::spatial
