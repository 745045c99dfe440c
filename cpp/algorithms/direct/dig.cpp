#include "dig.hpp"

#include "supply.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

// These, and the odds below, were fitted to seeded tasks, for short plans at little work.
constexpr int64_t kWorth = 33;  // the modules that a stray is worth at first; more, the more often it has been tried
constexpr int kCovers = 3;      // that are imagined, each from another direction

Cells strays_of(const Ends& ends) {
    Cells strays;
    for (const Ends::Pair& pair : ends.pairs()) strays.insert(strays.end(), pair.begin(), pair.end());
    return strays;
}

// Cells on a side's surface that are outermost, or face some free space far from the strays.
Cells clearing(Ends& ends, int side, const Shadow& of_strays) {
    const Grid& grid = ends.robots[side].grid;
    const Cells cells = grid.cells();
    Cells open{cells.front() + std::ranges::min(ends.ring()), cells.back() + std::ranges::max(ends.ring())};
    for (Cell cell : cells) {
        if (of_strays[cell]) continue;
        for (Cell step : ends.ring()) {
            const Cell beyond = cell + step + step;
            if (!grid.has(cell + step) && !grid.has(beyond) && !grid.degree(beyond)) open.push_back(cell + step);
        }
    }
    ends.work += 4 * int64_t(cells.size());
    return open;
}

}  // namespace

Survey::Survey(Ends& ends) : strays(strays_of(ends)), shadow(ends, strays) {
    if (strays.empty()) return;
    clearings = {clearing(ends, 0, shadow), clearing(ends, 1, shadow)};
    buried = direct::buried(ends, strays, clearings);
}

void Digger::dig(const Survey& survey, Watch& watch) {
    const bool deep = !survey.buried.empty() && !random_.one_in(4);
    const Cells goals = choose_goals(deep ? survey.buried : survey.strays);
    Cover cover = choose_cover(goals, survey, watch);
    Cells site;
    for (const auto* parts : {&cover.modules, &cover.strays})
        for (const Cover::Part& part : *parts) site.push_back(part.cell);
    // Strays that lie open and yet find no vacancy can still meet their partners on the dump.
    if (random_.one_in(deep ? 8 : 2))
        cover.modules.insert(cover.modules.end(), cover.strays.begin(), cover.strays.end());
    Dump dump(ends_, survey.shadow, site);
    for (auto [cell, sides] : cover.modules) {
        const int64_t before = ends_.work;
        dump.carry_off(cell, sides);
        if (!watch.tick(ends_.work - before, int64_t(ends_.pairs().size())) || ends_.too_long()) return;
    }
    if (random_.one_in(2)) relieve(goals, survey);
}

// First the stray whose turn it is, then those within a few steps of it, and all that are joined to them.
Cells Digger::choose_goals(const Cells& strays) {
    auto rank = [&](Cell cell) {
        const int* tries = tries_.find(cell);
        return std::pair(66 * int64_t(tries ? *tries : 0) - ends_.distance(cell, pole_), cell);
    };
    const Cell focus = std::ranges::min(strays, {}, rank);
    const int radius = 2 + random_.below(4);
    CellSet left(strays);
    Cells goals;
    auto add = [&](Cell cell) {
        if (left.has(cell)) goals.push_back(cell);
        left.discard(cell);
    };
    add(focus);
    for (Cell cell : strays)
        if (ends_.steps(cell, focus) <= radius) add(cell);
    for (size_t next = 0; next < goals.size(); ++next)
        for (Cell step : ends_.ring()) add(goals[next] + step);
    ends_.work += 2 * int64_t(strays.size());
    return goals;
}

Cover Digger::choose_cover(const Cells& goals, const Survey& survey, Watch& watch) {
    const int64_t worth = kWorth << std::min(random_.below(1 + 3 * tries_[goals[0]] / 2), 12);
    const bool by_shifts = random_.one_in(4);
    for (Cell cell : goals) ++tries_[cell];
    Cover best;
    for (int trial = 0; trial < kCovers; ++trial) {
        const int64_t before = ends_.work;
        Cover cover = cover_of(ends_, goals, survey.clearings, {worth, ends_.far_away(random_), by_shifts});
        if (cover.gain > best.gain) best = std::move(cover);
        if (!watch.tick(ends_.work - before, int64_t(ends_.pairs().size()))) return {};
    }
    return best;
}

// Where a stray cannot move, the other side fills its cell with a matched module. That one's twin becomes a stray
// instead, but is free.
void Digger::relieve(const Cells& strays, const Survey& survey) {
    constexpr int kShortWalk = 30;  // a module that needs a longer cut test is passed over
    for (int side : {0, 1}) {
        const Grid& own = ends_.robots[side].grid;
        const Grid& other = ends_.robots[!side].grid;
        auto is_wanted = [&](Cell cell) {
            bool room = false;
            ends_.task.rules[!side]->each_fitting(own, cell, 0, [&](const Rule&) { room = true; });
            return room && other.has(cell) && !own.has(cell) && !ends_.can_leave(!side, cell);
        };
        if (std::ranges::none_of(strays, is_wanted)) continue;
        Supply supply(ends_, side);
        for (Cell cell : other.cells()) {
            if (ends_.is_stray(!side, cell) || survey.shadow[cell] || !ends_.has_room(!side, cell)) continue;
            if (other.test_cut(cell, kShortWalk).answer == CutTest::kSpare) supply.offer(cell, 0);
        }
        ends_.work += 2 * int64_t(other.size());
        for (Cell cell : strays)
            if (is_wanted(cell)) supply.fetch(cell, ends_.kind(!side, cell));
    }
}

}  // namespace pivotplan::KERNEL::direct
