#include "passes.hpp"

#include <algorithm>
#include <bit>
#include <random>

namespace pivotplan::KERNEL {
namespace {

class Budget {
public:
    Budget(const Itinerary& plan, int64_t until, Watch& watch)
        : work_(plan.work), until_(until), counted_(plan.work), watch_(watch) {
        watch.ask(work_);
    }

    bool lasts() { return watch_.tick(work_ - std::exchange(counted_, work_), work_) && work_ < until_; }

private:
    const int64_t& work_;
    int64_t until_, counted_;
    Watch& watch_;
};

Trip like(const Trip& trip, Cell from, Cell to) { return {from, to, trip.colour, trip.origin}; }

// The latest of the `reach` trips before trip `j` that begins or ends on `cell`, or -1.
int last_visit(Itinerary& plan, int j, Cell cell, int reach) {
    int i = j - 1, end = std::max(j - reach, 0);
    while (i >= end && plan[i].from != cell && plan[i].to != cell) --i;
    plan.work += 1 + (j - i) / 8;
    return i >= end ? i : -1;
}

// One trip for two that share `cell`: a module is parked there, or leaves it and is replaced.
std::optional<Trip> joint(const Trip& early, const Trip& late, Cell cell) {
    if (early.colour != late.colour) return std::nullopt;
    return cell == late.from ? like(late, early.from, late.to) : like(late, late.from, early.to);
}

// Tries the joint trip at the time of either, and just before and after whatever is in the way of that.
bool join(Itinerary& plan, int i, int j, Cell cell) {
    std::optional<Trip> trip = joint(plan[i], plan[j], cell);
    if (!trip) return false;
    auto at = [&](int time) { return plan.attempt({{i, j}, {{time, *trip}}}, 0); };
    if (at(j)) return true;
    if (j == i + 1 || trip->from == trip->to) return false;
    if (int obstacle = plan.obstacle; obstacle > i + 1 && at(obstacle)) return true;
    if (at(i)) return true;
    return plan.obstacle >= 0 && plan.obstacle + 1 < j && at(plan.obstacle + 1);
}

// Random edits round a trip. Only integer arithmetic is used, so every platform makes the same plan.
class Proposer {
public:
    Proposer(Itinerary& plan, uint64_t seed) : plan_(plan), random_(seed) {}

    int below(size_t count) { return int((random_() >> 32) * count >> 32); }

    // Exponentially distributed, nearly, with the given mean.
    int64_t slack(int64_t mean_in_256ths) {
        uint64_t bits = random_();
        int64_t halvings_in_256ths = 256 * std::countl_zero(bits) + (bits & 255);
        return halvings_in_256ths * mean_in_256ths * 2 / 3 >> 16;
    }

    const Edit* propose(int j) {
        edit_.dropped.assign(1, j);
        edit_.added.clear();
        int kind = below(16);
        if (!(kind < 3 ? retime(j) : kind < 7 ? exchange(j) : kind < 13 ? revisit(j) : kind < 15 ? split(j) : help(j)))
            return nullptr;
        if (edit_.added.size() > 1 && edit_.added[0].before > edit_.added[1].before)
            std::swap(edit_.added[0], edit_.added[1]);
        return &edit_;
    }

private:
    static constexpr int kReach = 64;

    void add(int before, const Trip& trip) { edit_.added.push_back({before, trip}); }

    // A time near `j`, and mostly very near.
    int near(int j) {
        int span = 1 << below(std::bit_width(unsigned(std::min(plan_.size(), kReach / 2))));
        return std::clamp(j - span + below(2 * span + 2), 0, plan_.size());
    }

    Cell beside(Cell cell, const Robot& robot) { return cell + robot.rules.ring()[below(robot.rules.ring().size())]; }

    // A full or an empty cell, at `time`, near the route of a trip near then.
    std::optional<Cell> spot(int time, bool full) {
        auto path = plan_.path(plan_[std::min(near(time), plan_.size() - 1)]);
        const Robot& robot = plan_.seek(time);
        Cell cell = path[below(path.size())].to();
        for (int tries = 0, skip = below(3); tries < 8; ++tries, cell = beside(cell, robot))
            if (tries >= skip && robot.grid.has(cell) == full && robot.grid.degree(cell) > 0) return cell;
        return std::nullopt;
    }

    // The same trip at another time.
    bool retime(int j) {
        int time = near(j);
        add(time, plan_[j]);
        return time != j && time != j + 1;
    }

    // Two modules swap their goals.
    bool exchange(int j) {
        int i = near(j);
        if (i == j || i == plan_.size() || plan_[i].colour != plan_[j].colour) return false;
        const Trip &a = plan_[i], &b = plan_[j];
        if (a.to == b.from || a.from == b.to) return false;
        edit_.dropped.push_back(i);
        add(i, like(a, a.from, b.to));
        add(j, like(b, b.from, a.to));
        if (below(2)) std::swap(edit_.added[0].trip, edit_.added[1].trip);
        return true;
    }

    // Two trips that share a cell become one, or share another cell.
    bool revisit(int j) {
        const Trip late = plan_[j];
        bool parked = below(2);
        Cell cell = parked ? late.from : late.to;
        int i = last_visit(plan_, j, cell, 4 * kReach);
        if (i < 0) return false;
        const Trip early = plan_[i];
        edit_.dropped.push_back(i);
        if (below(2)) {
            std::optional<Trip> trip = joint(early, late, cell);
            if (trip) add(below(2) ? i + below(j - i + 1) : near(below(2) ? i : j), *trip);
            return trip.has_value();
        }
        std::optional<Cell> other = spot(below(2) ? i : j, !parked);
        if (!other || *other == cell || (!parked && plan_.coloured())) return false;
        add(i, parked ? like(early, early.from, *other) : like(early, *other, early.to));
        add(j, parked ? like(late, *other, late.to) : like(late, late.from, *other));
        return !plan_.coloured() || (*other != early.from && *other != late.to);
    }

    // The module rests on its way, or another finishes the trip and it takes that one's place.
    bool split(int j) {
        const Trip trip = plan_[j];
        bool relay = !plan_.coloured() && below(2);
        std::optional<Cell> cell = relay ? spot(j, true) : plan_.path(trip)[below(trip.length)].from;
        if (!cell || *cell == trip.from) return false;
        int time = near(j);
        add(std::min(time, j), relay ? like(trip, *cell, trip.to) : like(trip, trip.from, *cell));
        add(std::max(time, j), relay ? like(trip, trip.from, *cell) : like(trip, *cell, trip.to));
        return true;
    }

    // A module steps aside, or into a gap, while some trips pass, and then steps back.
    bool help(int j) {
        int first = std::min(near(j), j), last = std::max(near(j), j + 1);
        std::optional<Cell> cell = spot(first, true);
        if (!cell || plan_.coloured()) return false;
        Moves options;
        plan_.seek(first).each_move(*cell, 0, [&](Move move) { options.push_back(move); });
        if (options.empty()) return false;
        Cell aside = options[below(options.size())].to();
        edit_.dropped.clear();
        add(first, like(plan_[j], *cell, aside));
        add(last, like(plan_[j], aside, *cell));
        return true;
    }

    Itinerary& plan_;
    std::mt19937_64 random_;
    Edit edit_;
};

}  // namespace

void straighten(Itinerary& plan, int64_t until, Watch& watch) {
    Budget budget(plan, until, watch);
    for (int i = 0; i < plan.size() && budget.lasts(); ++i) plan.straighten(i);
}

void merge(Itinerary& plan, int reach, int64_t until, Watch& watch) {
    Budget budget(plan, until, watch);
    CellMap<int> visited;  // about when; it saves looking back for the many cells that no trip shares
    for (int j = 0; j < plan.size() && budget.lasts(); ++j) {
        const Trip trip = plan[j];
        const int before = plan.size();
        ++plan.work;
        for (Cell cell : {trip.from, trip.to}) {
            int* when = visited.find(cell);
            int i = when && j - *when <= reach ? last_visit(plan, j, cell, reach) : -1;
            if (i < 0 || !join(plan, i, j, cell)) continue;
            j = std::max(j - (before - plan.size()) - 1, -1);  // the joint trip may join another
            for (; i <= j; ++i) visited[plan[i].from] = visited[plan[i].to] = i;
            break;
        }
        if (plan.size() == before) visited[trip.from] = visited[trip.to] = j;
    }
}

void anneal(Itinerary& plan, double heat, uint64_t seed, int64_t until, Watch& watch) {
    Budget budget(plan, until, watch);
    Proposer proposer(plan, seed);
    const int64_t whole = until - plan.work, hottest = int64_t(256 * heat);
    // It sweeps to and fro, which keeps the cursor near.
    for (int j = proposer.below(plan.size()), step = 1; plan.size() && budget.lasts(); ++plan.work) {
        j += step * !proposer.below(4);
        if (j < 0 || j >= plan.size()) step = j < 0 ? 1 : -1, j = std::clamp(j, 0, plan.size() - 1);
        int64_t slack = proposer.slack(hottest * (until - plan.work) / whole);
        if (const Edit* edit = proposer.propose(j)) plan.attempt(*edit, slack);
    }
}

}  // namespace pivotplan::KERNEL
