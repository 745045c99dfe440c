#include "timetable.hpp"

#include <numeric>

#include "booker.hpp"

namespace pivotplan::KERNEL {

Timetable timetable(Robot& start, const Moves& moves, Watch& watch) {
    Booker booker(start);
    std::vector<Step> steps(moves.size());
    auto starts_trip = [&](size_t i) { return i == 0 || i == moves.size() || moves[i].from != moves[i - 1].to(); };
    Step count = 0;
    for (size_t i = 0; i < moves.size(); ++i) {
        const bool in_time = watch.tick(2, int64_t(i));
        steps[i] = in_time ? booker.book(moves[i], starts_trip(i), starts_trip(i + 1), watch) : count;
        count = std::max(count, steps[i] + 1);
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
