#include "dump.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

// What a landing costs, in moves. These were fitted to seeded tasks, for short plans at little work.
constexpr int kPerMissingNeighbour = 13;  // short of half of the ring
constexpr int kPerStepIntoTheDig = 8;     // of its shadow
constexpr int kPerStepTowardsStrays = 11;
constexpr int kBuriesALoner = 45;
constexpr int kPerEndWithoutIt = 5;  // a cell of the start or of the target has to be filled anyway
constexpr int kMakesAStray = 23;     // four times that on a cell that the other side wants for another kind
constexpr int kSlack = 10;           // by which the landing may be dearer than the best

constexpr size_t kSurroundings = 37;  // cells of the ball: three steps in the plane
constexpr size_t kNear = 23;

}  // namespace

Shadow::Shadow(Ends& ends, const Cells& cells) : depths_(cells.size()) {
    Cells queue;
    for (Cell cell : cells)
        if (depths_.insert(cell, kRadius)) queue.push_back(cell);
    for (size_t next = 0; next < queue.size() && (*this)[queue[next]] > 1; ++next)
        for (Cell step : ends.ring())
            if (depths_.insert(queue[next] + step, (*this)[queue[next]] - 1)) queue.push_back(queue[next] + step);
    ends.work += 3 * int64_t(queue.size());
}

void Dump::carry_off(Cell cell, Sides sides) {
    const bool twins = sides[0] && sides[1] && ends_.kind(0, cell) && !ends_.is_stray(0, cell);
    if (twins && (!ends_.can_leave(0, cell) || !ends_.can_leave(1, cell) || carry_together(cell, sides))) return;
    for (int side : {0, 1})
        if (sides[side] && ends_.kind(side, cell) && ends_.can_leave(side, cell))
            carry_together(cell, {!side, bool(side)});
}

// The floods go further and further, until nothing beyond them could be much cheaper.
bool Dump::carry_together(Cell cell, Sides sides) {
    std::array<Paint, 2> paints{};
    for (int side : {0, 1}) {
        if (sides[side]) paints[side] = ends_.robots[side].grid.lift(cell);
        floods_[side].begin(cell);
    }
    Landing landing;
    for (int depth = 8;; depth += depth / 2) {
        bool more = false;
        for (int side : {0, 1}) {
            const Robot& robot = ends_.robots[side];
            if (sides[side]) more |= floods_[side].spread_to(depth, robot, robot.rules, paints[side]);
            ends_.work += 2 * floods_[side].size();
        }
        landing = cheapest_landing(cell, sides);
        if (!more || landing.cost <= depth + kSlack) break;
    }
    for (int side : {0, 1})
        if (sides[side]) ends_.robots[side].grid.put(cell, paints[side]);
    if (landing.cost == INT64_MAX) return false;

    const int lead = !sides[0];
    const Cell to = floods_[lead][landing.arrivals[lead]].cell;
    for (int side : {0, 1})
        if (sides[side]) ends_.travel(side, floods_[side], landing.arrivals[side]);
    for (size_t i = 0; i < kNear && ends_.is_stray(lead, to); ++i) near_loners_.add(to + ends_.ball()[i]);
    return true;
}

Dump::Landing Dump::cheapest_landing(Cell cell, Sides sides) {
    const int lead = !sides[0];
    const int last = sides[1];
    const int half = int(ends_.ring().size() + 1) / 2;
    Landing best;
    for (int at = 1; at < floods_[lead].size(); ++at) {
        const Cell to = floods_[lead][at].cell;
        const int twin_at = lead == last ? at : floods_[1].find(to);
        const int in_the_dig = dig_[to];
        if (twin_at == Marks::kNone || in_the_dig >= Shadow::kRadius - 1) continue;
        const Ends::Site& there = ends_.site(to);
        const bool matches = lead == last && there.kinds[!lead] == ends_.kind(lead, cell);
        const int degree = std::min(ends_.robots[lead].grid.degree(to), ends_.robots[last].grid.degree(to));
        int64_t cost = std::max(floods_[lead][at].moves, floods_[last][twin_at].moves);
        cost += kPerMissingNeighbour * std::max(0, half - degree) + kPerStepIntoTheDig * in_the_dig;
        if (!matches) {
            cost += kPerStepTowardsStrays * strays_[to] + kPerEndWithoutIt * (2 - there.ends);
            cost += lead != last ? kBuriesALoner * near_loners_.has(to) : kMakesAStray * (there.kinds[!lead] ? 4 : 1);
            if (cost < best.cost) cost += 3 * thinness(lead, to) / 2;  // or the dump would grow in tendrils
        }
        if (cost < best.cost) best = {cost, {at, twin_at}};
    }
    return best;
}

// By how many modules the cell's surroundings fall short of being half full.
int Dump::thinness(int side, Cell cell) {
    int full = 0;
    for (size_t i = 1; i < kSurroundings; ++i) full += ends_.robots[side].grid.has(cell + ends_.ball()[i]);
    ends_.work += kSurroundings / 8;
    return std::max(0, int(kSurroundings) / 2 - full);
}

}  // namespace pivotplan::KERNEL::direct
