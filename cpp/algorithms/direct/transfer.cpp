#include "transfer.hpp"

#include <queue>

#include "supply.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

// For each of the cells, the steps through them from one that is beside `land`. Some may not be reached.
template <typename Land>
CellMap<int32_t> depths(const Cells& cells, const Cells& ring, Land is_land) {
    const CellSet region(cells);
    CellMap<int32_t> found(cells.size());
    Cells queue;
    for (Cell cell : cells)
        if (std::ranges::any_of(ring, [&](Cell step) { return is_land(cell + step); }) && found.insert(cell, 0))
            queue.push_back(cell);
    for (size_t next = 0; next < queue.size(); ++next)
        for (Cell step : ring)
            if (const Cell near = queue[next] + step;
                region.has(near) && found.insert(near, *found.find(queue[next]) + 1))
                queue.push_back(near);
    return found;
}

// Peels an imagined robot that has all vacancies filled and its strays still in place. In the reverse of that
// order, no vacancy walls in another.
class Peeler {
public:
    Peeler(Ends& ends, int side, const Cells& vacancies, const Cells& strays, CellMap<int32_t> ranks)
        : ends_(ends), rules_(*ends.task.rules[side]), inverse_(*ends.task.rules[!side]),
          grid_(ends.robots[side].grid), left_(vacancies), spare_(strays), ranks_(std::move(ranks)) {
        for (Cell cell : vacancies) grid_.put(cell, ends.task.paints[ends.kind(!side, cell)]);
        const Cells cells = grid_.cells();
        open_up(cells.back() + std::ranges::max(grid_.ring()));
        ends.work += int64_t(cells.size());
        for (const Cells* some : {&vacancies, &strays})
            for (Cell cell : *some) consider(cell);
    }

    // Those of low rank come last if they can.
    Cells fill_order(Watch& watch) {
        Cells order;
        while (!queue_.empty() && left_.size()) {
            const auto [was, rank, cell] = queue_.top();
            queue_.pop();
            if (queued_[cell] != was) continue;
            queued_[cell] = kNot;
            const Tier now = tier(cell);
            if (now != was) consider(cell);
            if (now != was || is_cut(cell)) continue;
            if (left_.has(cell)) order.push_back(cell);
            peel(cell);
            watch.tick(64);
        }
        std::ranges::reverse(order);
        return order;
    }

private:
    // What comes off next: the first of these that there is.
    enum Tier { kNot, kVacancy, kStray, kByShift, kInsideAPocket };
    using Entry = std::tuple<Tier, int32_t, Cell>;

    bool is_cut(Cell cell) {
        const CutTest test = grid_.test_cut(cell);
        ends_.work += 1 + test.steps / 3;
        return test.answer == CutTest::kCut;
    }

    bool exposed(Cell cell) const {
        return std::ranges::any_of(grid_.ring(), [&](Cell step) { return outside_.has(cell + step); });
    }

    Tier tier(Cell cell) const {
        const bool spare = spare_.has(cell);
        bool room = false;
        const Rules& rules = spare ? rules_ : inverse_;
        rules.each_fitting(grid_, cell, grid_.paint(cell), [&](const Rule&) { room = true; });
        if (room) return spare ? kStray : exposed(cell) ? kVacancy : kInsideAPocket;
        const bool on_a_face = 4 * grid_.degree(cell) <= 3 * int(grid_.ring().size());
        return !spare && on_a_face && exposed(cell) ? kByShift : kNot;
    }

    void consider(Cell cell) {
        if (!left_.has(cell) && !spare_.has(cell)) return;
        ends_.work += 2;
        const Tier now = tier(cell);
        if (now == kNot || std::exchange(queued_[cell], now) == now) return;
        queue_.emplace(now, ranks_[cell], cell);
    }

    void peel(Cell cell) {
        left_.discard(cell);
        spare_.discard(cell);
        grid_.discard(cell);
        if (exposed(cell))
            for (Cell opened : open_up(cell))
                for (Cell step : grid_.ring()) consider(opened + step);
        for (Cell offset : ends_.sight()) consider(cell + offset);
    }

    // Extends the outside along the surface from an empty cell.
    Cells open_up(Cell first) {
        auto near_a_module = [&](Cell cell) {
            return std::ranges::any_of(ends_.halo(), [&](Cell step) { return grid_.has(cell + step); });
        };
        Cells opened{first};
        outside_.add(first);
        for (size_t next = 0; next < opened.size(); ++next)
            for (Cell step : grid_.ring()) {
                const Cell near = opened[next] + step;
                if (outside_.has(near) || grid_.has(near) || !near_a_module(near)) continue;
                outside_.add(near);
                opened.push_back(near);
            }
        ends_.work += 4 * int64_t(opened.size());
        return opened;
    }

    Ends& ends_;
    const Rules& rules_;
    const Rules& inverse_;
    Grid grid_;
    CellSet left_, spare_, outside_;
    CellMap<int32_t> ranks_;
    CellMap<Tier> queued_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

// Fills a vacancy that no module can enter from outside, as on a flat face: a neighbour steps in, the next takes
// its place, and so on to a cell that the supply can reach.
bool shift(Ends& ends, int side, Cell vacancy, Supply& supply) {
    constexpr int kMostEnds = 4;  // that are tried; each costs a search for a stray
    struct Gap {
        Cell cell;
        size_t before;
    };
    Robot& robot = ends.robots[side];
    const Kind kind = ends.kind(!side, vacancy);
    const Paint paint = ends.task.paints[kind];
    if (!robot.grid.degree(vacancy)) return false;
    std::vector<Gap> gaps{{vacancy, 0}};
    std::vector<size_t> open_ends;
    CellSet seen;
    robot.grid.put(vacancy, paint);
    for (size_t at = 0; at < gaps.size() && open_ends.size() < kMostEnds; ++at) {
        const Cell gap = gaps[at].cell;
        if (ends.is_cut(side, gap)) continue;
        robot.grid.discard(gap);
        bool open = at && supply.has(gap);
        if (at) ends.task.rules[!side]->each_fitting(robot.grid, gap, paint, [&](const Rule&) { open = true; });
        if (open) open_ends.push_back(at);
        for (Cell offset : ends.sight()) {
            const Cell cell = gap + offset;
            if (!robot.grid.has(cell) || seen.has(cell) || robot.fixed.has(cell) || ends.kind(side, cell) != kind)
                continue;
            bool steps_in = false;
            robot.each_move(cell, paint, [&](Move move) { steps_in |= move.to() == gap; });
            if (!steps_in) continue;
            seen.add(cell);
            gaps.push_back({cell, at});
        }
        robot.grid.put(gap, paint);
        ends.work += int64_t(ends.sight().size());
    }
    robot.grid.discard(vacancy);
    for (size_t end : open_ends) {
        Cells chain;
        for (size_t at = end; at; at = gaps[at].before) chain.push_back(gaps[at].cell);
        chain.push_back(vacancy);
        if (std::any_of(chain.begin() + 1, chain.end(), [&](Cell cell) { return supply.has(cell); })) continue;
        const Ends::Moment before = ends.moment();
        size_t left = chain.size() - 1;
        while (left && !ends.is_cut(side, chain[left - 1]) && ends.send(side, chain[left - 1], chain[left], 1)) --left;
        if (!left && supply.has(chain[0])) return supply.withdraw(chain[0]), true;
        if (!left && supply.fetch(chain[0], kind)) return true;
        ends.take_back(before);
    }
    return false;
}

// The cells of a path from beside side 0 to a cell of side 1. It turns as seldom as it can, as a restricted
// module cannot climb stairs. Empty if blocked cells close every way.
Cells corridor(Ends& ends, Watch& watch) {
    const Robot& robot = ends.robots[0];
    const Cells here = robot.grid.cells(), there = ends.robots[1].grid.cells();
    Cell first = here[0], last = there[0];
    for (int round = 0; round < 3; ++round) {
        first = std::ranges::min(here, {}, [&](Cell cell) { return ends.distance(cell, last); });
        last = std::ranges::min(there, {}, [&](Cell cell) { return ends.distance(cell, first); });
    }
    struct Step {
        Cell cell, way;
        size_t previous;
    };
    std::vector<Step> steps{{first, {}, 0}};
    using Entry = std::tuple<int64_t, bool, size_t>;  // steps to go, whether it turns, the step
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    queue.emplace(0, false, 0);
    CellMap<bool> seen;
    // A way round the blocked cells keeps within their number of the straight one.
    const size_t blocked = robot.blocked.size();
    const size_t most = 16 * size_t(ends.steps(first, last) + 1) + std::min<size_t>(blocked * blocked, 1 << 22);
    while (!queue.empty() && steps.size() < most && watch.tick(8)) {
        size_t at = std::get<2>(queue.top());
        queue.pop();
        if (ends.robots[1].grid.has(steps[at].cell)) {
            Cells path;
            for (; !robot.grid.has(steps[at].cell); at = steps[at].previous) path.push_back(steps[at].cell);
            std::ranges::reverse(path);
            return path;
        }
        for (Cell way : robot.grid.ring()) {
            const Cell near = steps[at].cell + way;
            if (!robot.may_land(near) || !seen.insert(near, true)) continue;
            queue.emplace(ends.steps(near, last), way != steps[at].way, steps.size());
            steps.push_back({near, way, at});
        }
    }
    return {};
}

}  // namespace

Cells transfer(Ends& ends, int side, const Tactic& tactic, Watch& watch) {
    const Robot& robot = ends.robots[side];
    const Cells& ring = robot.grid.ring();
    Cells strays, vacancies;
    for (const Ends::Pair& pair : ends.pairs()) {
        strays.push_back(pair[side]);
        if (!robot.grid.has(pair[!side])) vacancies.push_back(pair[!side]);
    }
    ends.work += kOverhead + 8 * int64_t(strays.size());
    // A list that grows is copied, while room that is never used costs nothing.
    if (const size_t likely = size_t(ends.apart() / 16); likely > 1 << 20)
        ends.robots[side].moves.reserve(std::min(3 * likely, ends.task.most_moves));
    CellMap<int32_t> ranks = depths(vacancies, ring, [&](Cell cell) { return robot.grid.has(cell); });
    for (Cell cell : vacancies) ranks[cell] = -ranks[cell];
    for (size_t i = 0; i < tactic.peeling.size(); ++i) ranks[tactic.peeling[i]] = int32_t(i) - INT32_MAX;
    const Cells order = Peeler(ends, side, vacancies, strays, std::move(ranks)).fill_order(watch);

    // Round a vacancy that stays empty, others are held back, as filling them would wall it in.
    CellSet held;
    auto hold_round = [&](Cell cell) {
        for (Cell offset : ends.sight()) held.add(cell + offset);
    };
    const CellSet ordered(order);
    for (Cell cell : vacancies)
        if (!ordered.has(cell)) hold_round(cell);

    Supply supply(ends, side);
    auto is_matched = [&](Cell cell) { return robot.grid.has(cell) && !ends.is_stray(side, cell); };
    CellMap<int32_t> far = depths(strays, ring, is_matched);
    for (Cell cell : strays) supply.offer(cell, int64_t(tactic.pull) * far[cell]);
    Cells departures;
    for (Cell vacancy : order) {
        const int64_t before = ends.work;
        if (held.has(vacancy)) hold_round(vacancy);
        else if (std::optional<Cell> left = supply.fetch(vacancy, ends.kind(!side, vacancy)))
            departures.push_back(*left);
        else if (!shift(ends, side, vacancy, supply)) hold_round(vacancy);
        if (!watch.tick(ends.work - before, int64_t(ends.pairs().size())) || ends.too_long()) break;
    }
    return departures;
}

void approach(Ends& ends, Watch& watch) {
    const Cells here = ends.robots[0].grid.cells();
    if (std::ranges::any_of(here, [&](Cell cell) { return ends.robots[1].grid.has(cell); })) return;
    const Cells path = corridor(ends, watch);
    if (path.empty()) return;
    // The farther a module is from the goal the sooner it goes, even by a longer trip.
    constexpr int64_t kPull = 17;
    Supply supply(ends, 0);
    for (Cell cell : here) supply.offer(cell, kPull * (ends.steps(cell, path[0]) + int64_t(path.size())));
    for (size_t i = 0; i < path.size(); ++i) {
        const int64_t before = ends.work;
        if (!supply.fetch(path[i], kNothing)) return;
        if (i) supply.offer(path[i - 1], kPull * int64_t(path.size() - i));
        if (!watch.tick(ends.work - before, int64_t(ends.pairs().size())) || ends.too_long()) return;
    }
}

}  // namespace pivotplan::KERNEL::direct
