// States as short strings of bits.
//
// Modules are listed column by column. Each takes the columns skipped, in unary, then its row and its
// kind. Rows count from the corner of the state's own bounding box, which is written first unless the state
// floats: 16 modules take 14 bytes. Among fixed modules the box is that of all cells within reach, and if it
// is wide, columns are written in binary.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "task.hpp"

namespace pivotplan::search {

static_assert(std::endian::native == std::endian::little);

class Code {
public:
    static constexpr size_t kSlack = 8;  // bytes after a code that may be read, or written by `pack`

    explicit Code(const Task& task) : modules_(task.start.size()), own_box_(task.fixed.empty()) {
        int32_t k = int32_t(modules_);
        size_t columns = modules_ - 1;
        kind_bits_ = std::bit_width(task.groups.size() - 1);
        if (own_box_) {
            origin_ = task.start[0].cell;
            row_bits_ = std::bit_width(modules_ - 1);
            Cell way = task.targets[0][0].cell - origin_;
            bool near = task.sliding || std::max(std::abs(way.x), std::abs(way.y)) + k < 8000;
            corner_bits_ = task.floating() ? 0 : near ? 16 : 32;
        } else {
            auto [left, right] = std::ranges::minmax(task.fixed, {}, &Cell::x);
            auto [low, high] = std::ranges::minmax(task.fixed, {}, &Cell::y);
            origin_ = {left.x - k, low.y - k};
            columns = size_t(right.x + k - origin_.x);
            row_bits_ = std::bit_width(uint32_t(high.y + k - origin_.y));
            if (columns > modules_ * (std::bit_width(columns) - 1)) column_bits_ = std::bit_width(columns);
        }
        size_t for_columns = column_bits_ ? modules_ * column_bits_ : modules_ + columns;
        bytes_ = (2 * corner_bits_ + for_columns + modules_ * (row_bits_ + kind_bits_) + 7) / 8;
    }

    size_t bytes() const { return bytes_; }

    // False if the robot has wandered further than a code can say.
    bool pack(const State& state, uint8_t* code) const {
        uint8_t* end = code + bytes_;
        uint64_t pending = 0;
        int count = 0;
        auto put = [&](uint64_t value, int bits) {
            pending |= value << count;
            count += bits;
            std::memcpy(code, &pending, 8);
            code += count >> 3, pending >>= count & 56, count &= 7;
        };
        Cell corner = origin_;
        if (own_box_) {
            corner = state[0].cell;
            for (const Module& module : state) corner.y = std::min(corner.y, module.cell.y);
            if (corner_bits_)
                for (int64_t along : {int64_t(corner.x) - origin_.x, int64_t(corner.y) - origin_.y}) {
                    if (uint64_t(along + bias()) >> corner_bits_) return false;
                    put(along + bias(), corner_bits_);
                }
        }
        int32_t column = corner.x;
        for (auto [cell, kind] : state) {
            uint64_t rest = uint64_t(cell.y - corner.y) << kind_bits_ | kind;
            if (column_bits_) {
                put(cell.x - corner.x, column_bits_);
                put(rest, row_bits_ + kind_bits_);
                continue;
            }
            int skipped = cell.x - column;
            for (; skipped > 8; skipped -= 8) put(0, 8);
            put((rest << 1 | 1) << skipped, skipped + 1 + row_bits_ + kind_bits_);
            column = cell.x;
        }
        while (code < end) put(0, 32);
        return true;
    }

    void unpack(const uint8_t* code, State& state) const {
        size_t at = 0;
        auto take = [&](int bits) {
            uint64_t word;
            std::memcpy(&word, code + at / 8, 8);
            word = word >> at % 8 & ((uint64_t(1) << bits) - 1);
            at += bits;
            return word;
        };
        Cell corner = origin_;
        if (corner_bits_)
            for (int32_t* along : {&corner.x, &corner.y}) *along += int32_t(take(corner_bits_) - bias());
        state.resize(modules_);
        int32_t column = corner.x;
        for (Module& module : state) {
            if (column_bits_)
                column = corner.x + int32_t(take(column_bits_));
            else
                while (!take(1)) ++column;
            uint64_t rest = take(row_bits_ + kind_bits_);
            module = {{column, corner.y + int32_t(rest >> kind_bits_)}, uint32_t(rest) & ((1u << kind_bits_) - 1)};
        }
    }

private:
    int64_t bias() const { return int64_t(1) << (corner_bits_ - 1); }

    size_t modules_, bytes_;
    bool own_box_;
    Cell origin_;
    int corner_bits_ = 0, column_bits_ = 0, row_bits_, kind_bits_;
};

}  // namespace pivotplan::search
