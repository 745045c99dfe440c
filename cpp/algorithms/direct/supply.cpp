#include "supply.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

constexpr int64_t kDoubt = 16;  // runners-up within a move of the best are kept in reserve
constexpr int kGetaway = 4;     // the moves by which a trip may be longer than the way to a cell beside its start
constexpr int kMostTried = 24;  // after so many members have failed to come, the rest are likely to

}  // namespace

void Supply::offer(Cell cell, int64_t bonus) {
    members_.add(cell);
    bonuses_[cell] = bonus;
    by_bonus_.emplace_back(bonus, cell);
    std::push_heap(by_bonus_.begin(), by_bonus_.end());
}

// A first search stops once nothing farther could be better. It only estimates the trips, so a full one follows
// if none of its finds can make the journey.
std::optional<Cell> Supply::fetch(Cell vacancy, Kind kind) {
    const Robot& robot = ends_.robots[side_];
    if (empty() || robot.grid.has(vacancy) || !robot.may_land(vacancy) || !robot.grid.degree(vacancy))
        return std::nullopt;
    for (bool all : {false, true}) {
        find_candidates(vacancy, kind, all);
        candidates_.resize(std::min<size_t>(candidates_.size(), kMostTried));
        for (const Candidate& candidate : candidates_)
            if (send(candidate.cell, vacancy, all ? INT32_MAX : candidate.moves + kGetaway)) return candidate.cell;
    }
    return std::nullopt;
}

// A phantom sets out from the vacancy by the inverse rules, and so passes the modules that can come.
void Supply::find_candidates(Cell vacancy, Kind kind, bool all) {
    while (!members_.has(by_bonus_[0].second)) {
        std::pop_heap(by_bonus_.begin(), by_bonus_.end());
        by_bonus_.pop_back();
    }
    const Robot& robot = ends_.robots[side_];
    const int64_t most_bonus = by_bonus_[0].first;
    int64_t best = INT64_MAX / 2;
    auto consider = [&](Cell cell, int32_t moves) {
        if (!members_.has(cell) || seen_.claim(cell, 0) != Marks::kNone || !ends_.has_room(side_, cell)) return;
        const int64_t cost = 16 * moves - bonuses_[cell];
        if ((!all && cost > best + kDoubt) || (kind && ends_.kind(side_, cell) != kind)) return;
        // Finding a cut vertex takes a long walk, so a first search trusts the last answer.
        const int degree = robot.grid.degree(cell);
        if (const int* before = held_with_.find(cell); !all && before && *before == degree) return;
        if (ends_.is_cut(side_, cell)) {
            held_with_[cell] = degree;
            return;
        }
        candidates_.push_back({cost, moves, cell});
        best = std::min(best, cost);
    };
    candidates_.clear();
    seen_.clear();
    flood_.begin(vacancy);
    for (int at = 0; at < flood_.size(); ++at) {
        const Cell cell = flood_[at].cell;
        const int32_t moves = flood_[at].moves;
        if (!all && 16 * moves - most_bonus > best) break;
        flood_.spread(robot, *ends_.task.rules[!side_], ends_.task.paints[kind], at);
        for (Cell step : all || !at ? ends_.sight() : robot.grid.ring()) consider(cell + step, moves);
    }
    ends_.work += flood_.size() * (all ? 3 : 2) * (kDimension - 1);
    std::sort(candidates_.begin(), candidates_.end());
}

bool Supply::send(Cell cell, Cell vacancy, int64_t most) {
    if (!ends_.send(side_, cell, vacancy, most)) return false;
    members_.discard(cell);
    return true;
}

}  // namespace pivotplan::KERNEL::direct
