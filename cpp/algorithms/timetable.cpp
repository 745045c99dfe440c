#include "timetable.hpp"

#include <numeric>
#include <stdexcept>

namespace pivotplan::KERNEL {
namespace {

using Step = uint32_t;

struct Booking {
    Step since = 0;  // from this step on, the cell is as it is now: settled on, or not
    Step until = 0;  // before this step, that must not change
    Step clear = 0;  // from this step on, no move needs the room
};

void raise(Step& step, Step floor) { step = std::max(step, floor); }

class Booker {
public:
    Booker(Robot& robot, Watch& watch) : rules_(robot.rules), settled_(robot.grid), watch_(watch) {}

    Step book(Move move, bool departs, bool arrives) {
        Step step = departs ? lift(move.from) : last_step_ + 1;
        const Rule* rule = rules_.match(settled_, move, paint_);
        if (!rule) throw std::invalid_argument("a move fits no rule");
        supports_.swap(last_supports_);
        find_supports(*rule, move);
        raise(step, table_[move.from].clear);
        for (Cell offset : rule->swept) raise(step, table_[move.from + offset].clear);
        for (Cell cell : supports_) raise(step, table_[cell].since);
        if (arrives) raise(step, table_[move.to()].until);

        table_[move.from].clear = step + 1;
        for (Cell offset : rule->swept) table_[move.from + offset].clear = step + 1;
        for (Cell cell : supports_) raise(table_[cell].until, step + 1);
        if (departs) {
            for (Cell cell : witness_) raise(table_[cell].until, step);
            table_[move.from].since = step;
        } else if (step > last_step_ + 1) {  // while it waits, it hangs on what it landed on
            for (Cell cell : last_supports_) raise(table_[cell].until, step);
        }
        if (arrives) {
            settled_.put(move.to(), paint_);
            table_[move.to()].since = step + 1;
        }
        return last_step_ = step;
    }

private:
    // One of them touches the landing.
    void find_supports(const Rule& rule, Move move) {
        supports_.clear();
        for (Cell offset : rule.supports) supports_.push_back(move.from + offset);
        if (!rule.needs_contact) return;
        auto is_full = [&](Cell step) { return settled_.has(move.to() + step); };
        supports_.push_back(move.to() + *std::ranges::find_if(rules_.ring(), is_full));
    }

    // Unsettles a module, and returns the first step in which the backbone can spare it. Its witness is the
    // cells that prove it to be no cut vertex: its neighbours, full or empty, and paths that join the full ones.
    Step lift(Cell cell) {
        if (!settled_.has(cell)) throw std::invalid_argument("a move starts on an empty cell");
        paint_ = settled_.lift(cell);
        witness_.clear();
        for (Cell side : rules_.ring()) witness_.push_back(cell + side);
        const CutTest test = settled_.test_cut(cell, INT64_MAX, &witness_);
        if (test.answer != CutTest::kSpare) throw std::invalid_argument("a move breaks the backbone");
        watch_.tick(test.steps);
        Step step = table_[cell].until;
        for (Cell other : witness_) raise(step, table_[other].since);
        return step;
    }

    const Rules& rules_;
    Grid& settled_;  // after the moves booked so far, made one at a time
    Watch& watch_;
    CellMap<Booking> table_;
    Cells witness_, supports_, last_supports_;
    Paint paint_ = 0;
    Step last_step_ = 0;
};

}  // namespace

Timetable timetable(Robot& start, const Moves& moves, Watch& watch) {
    Booker booker(start, watch);
    std::vector<Step> steps(moves.size());
    auto starts_trip = [&](size_t i) { return i == 0 || i == moves.size() || moves[i].from != moves[i - 1].to(); };
    Step count = 0;
    for (size_t i = 0; i < moves.size(); ++i) {
        const bool in_time = watch.tick(2, int64_t(i));
        steps[i] = in_time ? booker.book(moves[i], starts_trip(i), starts_trip(i + 1)) : count;
        raise(count, steps[i] + 1);
    }
    Timetable result{Moves(moves.size()), std::vector<uint32_t>(count)};
    for (Step step : steps) ++result.sizes[step];
    std::vector<uint32_t> next(count);
    std::exclusive_scan(result.sizes.begin(), result.sizes.end(), next.begin(), uint32_t(0));
    for (size_t i = 0; i < moves.size(); ++i) {
        watch.tick(1, int64_t(moves.size()));
        result.moves[next[steps[i]]++] = moves[i];
    }
    return result;
}

}  // namespace pivotplan::KERNEL
