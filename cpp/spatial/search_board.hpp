// The legal moves of a state of the search. It is laid on a robot that already holds the fixed modules.
#pragma once

#include "robot.hpp"
#include "search/task.hpp"

namespace pivotplan::spatial::search {

// What all threads share, and only read.
struct Scenery {
    const Task& task;
    const Rules& rules;
};

// One for each thread.
class Board {
public:
    explicit Board(const Scenery& scenery)
        : task_(scenery.task), robot_(scenery.rules, task_.fixed, {}, task_.blocked, task_.fixed_paints) {}

    // One step for each module and landing. The result lasts until the next call.
    const std::vector<Step>& steps(const State& state) {
        for (Cell cell : laid_) robot_.grid.discard(cell);
        laid_.clear();
        for (const Module& module : state) {
            robot_.grid.put(module.cell, task_.paints[module.kind]);
            laid_.push_back(module.cell);
        }
        moves_.clear();
        robot_.list_moves(laid_, moves_);
        steps_.clear();
        uint32_t module = 0;
        size_t first = 0;  // of this module's steps
        for (Move move : moves_) {
            for (; laid_[module] != move.from; ++module) first = steps_.size();
            auto lands_there = [&](const Step& step) { return step.move.to() == move.to(); };
            if (std::none_of(steps_.begin() + first, steps_.end(), lands_there)) steps_.push_back({module, move});
        }
        return steps_;
    }

private:
    const Task& task_;
    Robot robot_;
    Cells laid_;
    Moves moves_;
    std::vector<Step> steps_;
};

}  // namespace pivotplan::spatial::search
