// States as short strings of bits.
//
// Modules are listed column by column. Each takes the columns skipped, in unary, then its row, its
// kind and, in space, its layer. These count from the corner of the state's own bounding box, which is
// written first unless the state floats: 16 planar modules take 14 bytes. Among fixed modules the box is that
// of all cells within reach, and if it is wide, columns are written in binary.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

#include "task.hpp"

namespace pivotplan::KERNEL::search {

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
            bits_.fill(std::bit_width(modules_ - 1));
            bool near = task.sliding || extent(task.targets[0][0].cell - origin_) + k < 8000;
            corner_bits_ = task.floating() ? 0 : near ? 16 : 32;
        } else {
            for (int axis = 0; axis < kDimension; ++axis) {
                auto [low, high] = std::ranges::minmax(task.fixed, {}, [&](Cell cell) { return cell[axis]; });
                origin_[axis] = low[axis] - k;
                bits_[axis] = std::bit_width(uint32_t(high[axis] + k - origin_[axis]));
                if (axis == 0) columns = size_t(high.x + k - origin_.x);
            }
            if (columns > modules_ * (bits_[0] - 1)) column_bits_ = bits_[0];
        }
        const size_t for_columns = column_bits_ ? modules_ * column_bits_ : modules_ + columns;
        const size_t for_the_rest = modules_ * std::accumulate(bits_.begin() + 1, bits_.end(), kind_bits_);
        bytes_ = (kDimension * corner_bits_ + for_columns + for_the_rest + 7) / 8;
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
            for (const Module& module : state)
                for (int axis = 1; axis < kDimension; ++axis) corner[axis] = std::min(corner[axis], module.cell[axis]);
            for (int axis = 0; corner_bits_ && axis < kDimension; ++axis) {
                const uint64_t along = int64_t(corner[axis]) - origin_[axis] + bias();
                if (along >> corner_bits_) return false;
                put(along, corner_bits_);
            }
        }
        int32_t column = corner.x;
        for (auto [cell, kind] : state) {
            uint64_t rest = uint64_t(cell.y - corner.y) << kind_bits_ | kind;
            if (column_bits_) {
                put(cell.x - corner.x, column_bits_);
                put(rest, bits_[1] + kind_bits_);
            } else {
                int skipped = cell.x - std::exchange(column, cell.x);
                for (; skipped > 8; skipped -= 8) put(0, 8);
                put((rest << 1 | 1) << skipped, skipped + 1 + bits_[1] + kind_bits_);
            }
            for (int axis = 2; axis < kDimension; ++axis) put(cell[axis] - corner[axis], bits_[axis]);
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
        for (int axis = 0; corner_bits_ && axis < kDimension; ++axis)
            corner[axis] += int32_t(take(corner_bits_) - bias());
        state.resize(modules_);
        int32_t column = corner.x;
        for (Module& module : state) {
            if (column_bits_)
                column = corner.x + int32_t(take(column_bits_));
            else
                while (!take(1)) ++column;
            uint64_t rest = take(bits_[1] + kind_bits_);
            module = {{column, corner.y + int32_t(rest >> kind_bits_)}, uint32_t(rest) & ((1u << kind_bits_) - 1)};
            for (int axis = 2; axis < kDimension; ++axis) module.cell[axis] = corner[axis] + int32_t(take(bits_[axis]));
        }
    }

private:
    int64_t bias() const { return int64_t(1) << (corner_bits_ - 1); }

    size_t modules_, bytes_;
    bool own_box_;
    Cell origin_;
    int corner_bits_ = 0, column_bits_ = 0, kind_bits_;
    std::array<int, kDimension> bits_;  // of a coordinate along each axis
};

}  // namespace pivotplan::KERNEL::search
