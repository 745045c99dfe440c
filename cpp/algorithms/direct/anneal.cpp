#include "anneal.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

// How often each edit is tried. These gave the shortest plans in trials.
struct Odds {
    int retime, exchange, join, revisit, relay, rest, help;

    int total() const { return retime + exchange + join + revisit + relay + rest + help; }
};
constexpr Odds kRoughOdds{.retime = 3, .exchange = 2, .join = 12, .revisit = 3, .relay = 0, .rest = 0, .help = 0};
constexpr Odds kFineOdds{.retime = 10, .exchange = 24, .join = 14, .revisit = 12, .relay = 3, .rest = 2, .help = 2};

Trip like(const Trip& trip, Cell from, Cell to) { return {from, to, trip.kind, trip.credit}; }

class Editor {
public:
    Editor(Itinerary& plan, Random& random) : plan_(plan), random_(random) {}

    bool try_one(int j, int64_t heat, bool rough) {
        spare_ = random_.exponential(heat);
        ++plan_.work;
        // While it is hot, splitting a trip is far easier than joining two. A toll on each keeps their number down.
        toll_ = rough ? 256 : 64 + 5 * heat / 4;
        const Odds& odds = rough ? kRoughOdds : kFineOdds;
        int pick = random_.below(odds.total());
        if ((pick -= odds.retime) < 0) return retime(j);
        if ((pick -= odds.exchange) < 0) return exchange(j);
        if ((pick -= odds.join) < 0) return join(j, random_.one_in(2), true);
        if ((pick -= odds.revisit) < 0) return revisit(j);
        if ((pick -= odds.relay) < 0) return relay(j);
        if ((pick -= odds.rest) < 0) return rest(j);
        return help(j);
    }

    // Two trips that share a cell become one: a module was parked there, or left it and was replaced.
    bool join(int j, bool parked, bool at_random) {
        const Trip late = plan_[j];
        const int i = plan_.next_visit(j, -1, parked ? late.from : late.to);
        if (i < 0 || plan_[i].kind != late.kind) return false;
        const Trip joint = parked ? like(late, plan_[i].from, late.to) : like(late, late.from, plan_[i].to);
        auto at = [&](int time) { return begin().drop(i).drop(j).add(time, joint).attempt(); };
        const bool early = at_random && random_.one_in(2);
        if (at_random && random_.one_in(3))
            return at(random_.one_in(2) ? i + random_.below(j - i + 1) : near(early ? i : j));
        if (at(early ? i : j)) return true;
        if (j == i + 1 || joint.from == joint.to) return false;
        if (const int obstacle = plan_.obstacle; obstacle >= 0 && at(obstacle + early)) return true;
        if (at_random) return false;
        return at(i) || (plan_.obstacle >= 0 && at(plan_.obstacle + 1));
    }

    bool straighten(int j) { return begin().drop(j).add(j, plan_[j]).attempt(); }

private:
    Editor& begin() {
        edit_.changes.clear();
        return *this;
    }
    Editor& drop(int time) {
        edit_.changes.push_back({time, false, plan_[time]});
        return *this;
    }
    Editor& add(int time, const Trip& trip) {
        edit_.changes.push_back({time, true, trip});
        return *this;
    }
    bool attempt() {
        int64_t spare = spare_;
        for (const Edit::Change& change : edit_.changes)
            if (change.trip.from != change.trip.to) spare -= change.adds ? toll_ : -toll_;
        return plan_.attempt(edit_, spare >> 8);
    }

    // A few, and mostly very few.
    int few() { return 1 + random_.below(size_t(1) << random_.below(6)); }

    // A trip that has to do with the blocks, a few such trips from `j`; or else past an end of the plan.
    int neighbour(int j, int step, uint64_t blocks) {
        for (int count = few(); count-- && unsigned(j) < unsigned(plan_.size());) j = plan_.next_near(j, step, blocks);
        return j;
    }

    uint64_t ends_of(int j) const { return Itinerary::footprint(plan_[j].from) | Itinerary::footprint(plan_[j].to); }

    // A time just beyond a neighbour of the trip.
    int near(int j) {
        const int step = random_.one_in(2) ? 1 : -1;
        return std::clamp(neighbour(j, step, ends_of(j)) + (step > 0), 0, plan_.size());
    }

    // A full or an empty cell near `cell` with room for a move, at that time.
    std::optional<Cell> spot(Cell cell, int time, bool full) {
        const Robot& robot = plan_.at(time);
        const Cells& ring = robot.grid.ring();
        for (int tries = 0, skip = random_.below(3); tries < 10; ++tries) {
            cell = cell + ring[random_.below(ring.size())];
            ++plan_.work;
            if (tries < skip || robot.grid.has(cell) != full) continue;
            bool room = false;
            robot.each_move(cell, robot.grid.paint(cell), [&](Move) { room = true; });
            if (room) return cell;
        }
        return std::nullopt;
    }

    Cell on_the_way(int j) {
        const Moves& path = plan_.path(j);
        const size_t pick = random_.below(path.size() + 1);
        return pick < path.size() ? path[pick].from : plan_[j].to;
    }

    bool retime(int j) { return begin().drop(j).add(near(j), plan_[j]).attempt(); }

    // Two modules swap their goals. If they are of different kinds, they swap back on their next trips.
    bool exchange(int j) {
        const int step = random_.one_in(2) ? 1 : -1;
        const int i = neighbour(j, step, Itinerary::footprint(on_the_way(j)));
        if (i < 0 || i >= plan_.size()) return false;
        if (plan_[i].kind == plan_[j].kind) return begin().cross(i, j).attempt();
        // The shared cells are where both next set out from, or else where both last arrived.
        const bool onwards = random_.one_in(2);
        const int way = onwards ? 1 : -1;
        const int k = plan_.next_visit(i, way, onwards ? plan_[i].to : plan_[i].from);
        const int l = plan_.next_visit(j, way, onwards ? plan_[j].to : plan_[j].from);
        if (std::min(k, l) < 0 || std::max(k, l) >= plan_.size() || k == j || l == i || k == l) return false;
        return begin().cross(i, j, !onwards).cross(k, l, onwards).attempt();
    }

    // Replaces two trips by those that lead from the start of each to the end of the other, at their times.
    // A new trip is of the kind of the old one whose start it has, or else `by_goal` whose end.
    Editor& cross(int i, int j, bool by_goal = false) {
        const Trip a = plan_[i], b = plan_[j];
        const int first = random_.one_in(2) ? i : j;
        const int second = random_.one_in(3) ? first : i + j - first;
        drop(i).drop(j);
        add(first, like(by_goal ? b : a, a.from, b.to));
        return add(second, like(by_goal ? a : b, b.from, a.to));
    }

    // Two trips that share a cell share another.
    bool revisit(int j) {
        const Trip late = plan_[j];
        const bool parked = random_.one_in(2);
        const Cell cell = parked ? late.from : late.to;
        const int i = plan_.next_visit(j, -1, cell);
        if (i < 0 || plan_[i].kind != late.kind) return false;
        const Trip early = plan_[i];
        const int time = random_.one_in(2) ? i : j;
        const std::optional<Cell> other =
            spot(random_.one_in(2) ? cell : on_the_way(random_.one_in(2) ? i : j), time, !parked);
        if (!other || *other == cell || (!parked && plan_.kind_at(i, *other) != late.kind)) return false;
        begin().drop(i).drop(j);
        add(i, parked ? like(early, early.from, *other) : like(early, *other, early.to));
        return add(j, parked ? like(late, *other, late.to) : like(late, late.from, *other)).attempt();
    }

    // Another module finishes the trip, and this one takes its place.
    bool relay(int j) {
        const Trip trip = plan_[j];
        const int time = random_.one_in(3) ? j : near(j), first = std::min(time, j);
        const std::optional<Cell> cell = spot(on_the_way(j), first, true);
        if (!cell || *cell == trip.from || plan_.kind_at(first, *cell) != trip.kind) return false;
        return begin()
            .drop(j)
            .add(first, like(trip, *cell, trip.to))
            .add(std::max(time, j), like(trip, trip.from, *cell))
            .attempt();
    }

    // The module rests on its way.
    bool rest(int j) {
        const Trip trip = plan_[j];
        const int time = near(j);
        Cell cell = on_the_way(j);
        if (cell == trip.from || cell == trip.to || random_.one_in(3))
            cell = spot(cell, time, false).value_or(trip.from);
        if (cell == trip.from || cell == trip.to) return false;
        return begin()
            .drop(j)
            .add(std::min(time, j), like(trip, trip.from, cell))
            .add(std::max(time, j), like(trip, cell, trip.to))
            .attempt();
    }

    // A module steps aside, or into a gap, while some trips pass, and then steps back.
    bool help(int j) {
        const int first = std::min(near(j), j), last = std::max(near(j), j + 1);
        const std::optional<Cell> cell = spot(on_the_way(j), first, true);
        if (!cell) return false;
        const Robot& robot = plan_.at(first);
        Cell aside = *cell;
        int options = 0;
        robot.each_move(*cell, robot.grid.paint(*cell), [&](Move move) {
            if (random_.one_in(++options)) aside = move.to();
        });
        const Trip trip{*cell, aside, plan_.kind_at(first, *cell), plan_[j].credit};
        return begin().add(first, trip).add(last, like(trip, aside, *cell)).attempt();
    }

    Itinerary& plan_;
    Random& random_;
    Edit edit_;
    int64_t toll_ = 0;
    int64_t spare_ = 0;  // what the edit may cost, in 256ths of a move
};

void anneal(Itinerary& plan, Cooling cooling, Random& random, Watch& watch) {
    Editor editor(plan, random);
    const int64_t began = plan.work;
    // It sweeps to and fro, which keeps a bookmark near.
    int j = random.below(plan.size()), step = 1;
    for (int64_t counted = began; plan.size() && plan.work < began + cooling.work;) {
        if (!watch.tick(plan.work - counted)) return;
        counted = plan.work;
        j += step * random.one_in(4);
        if (j < 0 || j >= plan.size()) step = j < 0 ? 1 : -1;
        j = std::clamp(j, 0, plan.size() - 1);
        editor.try_one(j, cooling.hot + (cooling.cold - cooling.hot) * (plan.work - began) / cooling.work,
                       cooling.rough);
    }
}

// Joins and straightens every trip in turn, for as long as a pass gains a fiftieth.
void tidy(Itinerary& plan, int64_t work, Watch& watch) {
    Random unused(0);
    Editor editor(plan, unused);
    const int64_t until = plan.work + work;
    for (int64_t before = INT64_MAX / 100; 50 * plan.length() < 49 * before;) {
        before = plan.length();
        for (int j = 0; j < plan.size(); ++j) {
            const int64_t counted = plan.work;
            if (editor.join(j, true, false) || editor.join(j, false, false)) j = std::max(j - 2, -1);
            else if (int64_t(plan.path(j).size()) > plan.task().metric(plan[j].to - plan[j].from)) editor.straighten(j);
            if (!watch.tick(plan.work - counted) || plan.work > until) return;
        }
    }
}

}  // namespace

Stretch annealed(const Task& task, const Stretch& stretch, Cooling cooling, uint64_t seed, Watch& watch,
                 Judge judge) {
    Itinerary plan(task, stretch);
    plan.judge = std::move(judge);
    Random random(seed);
    if (cooling.rough) tidy(plan, cooling.work / 2, watch);
    anneal(plan, cooling, random, watch);
    Stretch result{stretch.start, {}, {}};
    plan.write(result);
    return result;
}

}  // namespace pivotplan::KERNEL::direct
