// What the direct planner is asked.
#pragma once

#include <array>
#include <bit>

#include "metric.hpp"
#include "robot.hpp"

namespace pivotplan::KERNEL::direct {

// Modules of one kind are interchangeable. Kinds count from 1.
using Kind = uint32_t;
constexpr Kind kNothing = 0;
using Modules = std::vector<std::pair<Cell, Kind>>;

struct Task {
    std::array<const Rules*, 2> rules;  // those that lead away from the start, and their inverses
    std::array<Modules, 2> ends;        // the start and the target, with as many modules of each kind
    Cells fixed, blocked;
    Metric metric;
    std::vector<Paint> paints;  // by kind
    size_t most_moves = 100'000'000;
};

inline Robot robot_of(const Task& task, const Rules& rules, const Modules& modules) {
    Cells cells;
    Painting painting;
    for (auto [cell, kind] : modules) {
        cells.push_back(cell);
        if (task.paints[kind]) painting.emplace_back(cell, task.paints[kind]);
    }
    return Robot(rules, cells, task.fixed, task.blocked, painting);
}

// SplitMix64. All random choices are made in integers, so that every machine makes the same plan.
class Random {
public:
    explicit Random(uint64_t seed) : state_(seed) {}

    uint64_t bits() {
        uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
        return mixed ^ mixed >> 31;
    }
    int below(size_t count) { return int((bits() >> 32) * count >> 32); }
    bool one_in(size_t count) { return !below(count); }

    // Nearly exponentially distributed, with this mean.
    int64_t exponential(int64_t mean) {
        const uint64_t drawn = bits();
        const int64_t halvings_in_256ths = 256 * std::countl_zero(drawn) + (drawn & 255);
        return halvings_in_256ths * mean * 2 / 3 >> 8;
    }

private:
    uint64_t state_;
};

}  // namespace pivotplan::KERNEL::direct
