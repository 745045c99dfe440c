// Where one module can go while the others stand still, nearest first.
#pragma once

#include "metric.hpp"
#include "robot.hpp"

namespace pivotplan::KERNEL::direct {

class Flood {
public:
    struct Arrival {
        Cell cell;
        int32_t previous, moves;
        Tag tag;
    };

    void begin(Cell cell) {
        spread_ = 0;
        marks_.clear();
        marks_.claim(cell, 0);
        arrivals_.assign(1, {cell, -1, 0, {}});
    }

    // Adds what one move under `rules` reaches from an arrival. The module must not be on the robot's grid.
    template <typename Wanted>
    void spread(const Robot& robot, const Rules& rules, Paint paint, int from, Wanted wanted) {
        const Cell cell = arrivals_[from].cell;
        const int32_t moves = arrivals_[from].moves + 1;
        rules.each_fitting(robot.grid, cell, paint, [&](const Rule& rule) {
            const Cell to = cell + rule.to;
            if (wanted(to, moves) && robot.may_land(to) && marks_.claim(to, size()) == Marks::kNone)
                arrivals_.push_back({to, from, moves, rule.tag});
        });
    }
    void spread(const Robot& robot, const Rules& rules, Paint paint, int from) {
        spread(robot, rules, paint, from, [](Cell, int) { return true; });
    }

    // Spreads on until all within `depth` moves is found. Returns whether there may be more.
    bool spread_to(int depth, const Robot& robot, const Rules& rules, Paint paint) {
        for (; spread_ < size() && arrivals_[spread_].moves < depth; ++spread_) spread(robot, rules, paint, spread_);
        return spread_ < size();
    }

    // Floods from a module until it arrives on `to`, by at most `most` moves. Returns that arrival, or kNone.
    // It sets out from `from`, having left its place on the grid at `origin`.
    int route(Robot& robot, const Metric& metric, Cell origin, Cell from, Cell to, int64_t most) {
        const Paint paint = robot.grid.lift(origin);
        begin(from);
        bool arrived = false;
        auto promising = [&](Cell cell, int moves) {
            arrived |= cell == to && moves <= most;
            return moves + metric(to - cell) <= most;
        };
        for (int next = 0; next < size() && !arrived; ++next) spread(robot, robot.rules, paint, next, promising);
        robot.grid.put(origin, paint);
        return arrived ? find(to) : Marks::kNone;
    }

    int size() const { return int(arrivals_.size()); }
    const Arrival& operator[](int number) const { return arrivals_[number]; }
    int find(Cell cell) const { return marks_.find(cell); }

    // Appends the moves that lead to an arrival.
    void trace(int number, Moves& moves) const {
        moves.resize(moves.size() + arrivals_[number].moves);
        for (auto out = moves.rbegin(); number; number = arrivals_[number].previous)
            *out++ = Move(arrivals_[arrivals_[number].previous].cell, arrivals_[number].cell, arrivals_[number].tag);
    }

private:
    std::vector<Arrival> arrivals_;
    Marks marks_;
    int spread_ = 0;  // the arrivals that `spread_to` has done
};

}  // namespace pivotplan::KERNEL::direct
