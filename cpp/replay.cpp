#include <numeric>
#include <stdexcept>

#include "robot.hpp"

namespace pivotplan {
namespace {

std::optional<Breach> lift(Robot& robot, Cell cell, size_t move) {
    if (!robot.grid.has(cell)) return Breach{Breach::kAbsent, move};
    if (robot.fixed.has(cell)) return Breach{Breach::kFixed, move};
    robot.grid.discard(cell);
    return std::nullopt;
}

// One module's run of moves from `first` on. The backbone is the same throughout, so it is tested once.
std::optional<Breach> replay_trip(Robot& robot, const Moves& moves, size_t first, size_t last) {
    if (auto breach = lift(robot, moves[first].from, first)) return breach;
    if (robot.grid.is_cut(moves[first].from)) return Breach{Breach::kBackbone, first};
    for (size_t i = first; i < last; ++i) {
        if (!robot.rules.match(moves[i], robot.grid.view(moves[i].from))) return Breach{Breach::kPivot, i};
        if (robot.blocked.has(moves[i].to())) return Breach{Breach::kBlocked, i};
    }
    robot.grid.add(moves[last - 1].to());
    return std::nullopt;
}

// If the step is legal, each mover touches a module that stays. So the stayers are connected exactly
// when no mover is a cut vertex as they are lifted one by one. That is reported last, as it may fail
// merely because a mover has no support but another mover.
std::optional<Breach> replay_step(Robot& robot, const Moves& moves, size_t first, size_t last) {
    std::optional<Breach> cut;
    CellMap<bool> claimed(6 * (last - first));
    for (size_t i = first; i < last; ++i) {
        if (auto breach = lift(robot, moves[i].from, i)) return breach;
        if (!cut && robot.grid.is_cut(moves[i].from)) cut = Breach{Breach::kBackbone, i};
        claimed[moves[i].from] = true;
    }
    for (size_t i = first; i < last; ++i) {
        const Rule* rule = robot.rules.match(moves[i], robot.grid.view(moves[i].from));
        if (!rule) return Breach{Breach::kPivot, i};
        if (robot.blocked.has(moves[i].to())) return Breach{Breach::kBlocked, i};
        for (Cell offset : rule->swept)
            if (!claimed.insert(moves[i].from + offset, true)) return Breach{Breach::kCollision, i};
    }
    if (cut) return cut;
    for (size_t i = first; i < last; ++i) robot.grid.add(moves[i].to());
    return std::nullopt;
}

}  // namespace

std::optional<Breach> replay(Robot& robot, const Moves& moves, const std::vector<uint32_t>& steps) {
    if (!steps.empty() && std::accumulate(steps.begin(), steps.end(), size_t(0)) != moves.size())
        throw std::invalid_argument("the steps do not split the moves");
    auto size_of = [&](size_t step) -> size_t { return steps.empty() ? 1 : steps[step]; };
    for (size_t first = 0, step = 0; first < moves.size();) {
        size_t last = first + size_of(step++);
        bool alone = last == first + 1;
        while (alone && last < moves.size() && size_of(step) == 1 && moves[last].from == moves[last - 1].to())
            ++last, ++step;
        if (auto breach = (alone ? replay_trip : replay_step)(robot, moves, first, last)) return breach;
        first = last;
    }
    return std::nullopt;
}

}  // namespace pivotplan
