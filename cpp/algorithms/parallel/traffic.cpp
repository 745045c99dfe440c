#include "traffic.hpp"

namespace pivotplan::KERNEL {
namespace {

constexpr int64_t kMovesAStep = 32;  // a route may be so many moves longer for each step that it saves
constexpr int kNearSource = 4;       // moves, after which a module has seldom to do with the cell that it left
constexpr int kDetour = 12;          // moves that a retraced trip may add to twice its length: a way round a corner

int64_t price(Step step, int length, int bonus) { return kMovesAStep * (int64_t(step) - bonus) + length; }

}  // namespace

Traffic::Trips Traffic::serve(const Stops& sources, const Stops& sinks, int window, Watch& watch) {
    Trips trips;
    taken_.clear();
    for (auto [cost, index] : search(sources, sinks, window, INT32_MAX, watch)) {
        bool free = true;
        for (int32_t at = index; free && at >= 0; at = visits_[at].before)
            free = taken_.find(visits_[at].cell) == Marks::kNone;
        if (!free) continue;
        const Moves route = route_to(index);
        if (!holds(route)) continue;
        for (Move move : route) taken_.claim(move.from, 0);
        taken_.claim(route.back().to(), 0);
        book(route, watch);
        trips.emplace_back(route.front().from, route.back().to());
    }
    return trips;
}

void Traffic::retrace(const Moves& moves, Watch& watch) {
    for (size_t first = 0, last = 0; first < moves.size(); first = last) {
        for (last = first + 1; last < moves.size() && moves[last].from == moves[last - 1].to();) ++last;
        const Cell from = moves[first].from, to = moves[last - 1].to();
        if (from == to) continue;
        Moves route(moves.begin() + first, moves.begin() + last);
        if (watch.tick(1, int64_t(first))) {
            const auto found = search({{from, 0}}, {{to, 0}}, 0, 2 * int(route.size()) + kDetour, watch);
            if (Moves other; !found.empty() && holds(other = route_to(found[0].second))) route = other;
        }
        book(route, watch);
    }
}

// Dijkstra's search over the empty cells. Returns the visits to sinks, the cheapest first.
std::vector<Traffic::Ranked> Traffic::search(const Stops& sources, const Stops& sinks, int window, int longest,
                                             Watch& watch) {
    visits_.clear();
    heap_.clear();
    closed_.clear();
    goals_.clear();
    int most_bonus = 0;
    for (auto [cell, bonus] : sinks) {
        goals_.claim(cell, bonus);
        most_bonus = std::max(most_bonus, bonus);
    }
    for (auto [cell, bonus] : sources) {
        const bool mobile = robot_.grid.has(cell) && !robot_.fixed.has(cell) && robot_.has_room(cell);
        if (const auto step = mobile ? booker_.departure(cell, watch) : std::nullopt)
            push({cell, {}, -1, cell, 0, bonus, *step});
    }

    std::vector<Ranked> found;
    int64_t dearest = INT64_MAX / 2;
    while (!heap_.empty() && found.size() < sinks.size()) {
        std::ranges::pop_heap(heap_, std::greater{});
        const auto [cost, index] = heap_.back();
        heap_.pop_back();
        if (cost > dearest + kMovesAStep * most_bonus) break;
        const Visit visit = visits_[index];
        if (closed_.claim(visit.cell, index) != Marks::kNone) continue;
        if (const int bonus = goals_.find(visit.cell); bonus != Marks::kNone && visit.length) {
            const Step step = std::max(visit.step, booker_.arrival(visit.cell) + 1);
            found.emplace_back(price(step, visit.length, visit.bonus + bonus), index);
            dearest = std::min(dearest, found.back().first + kMovesAStep * window);
        }
        if (visit.length < longest) expand(index);
    }
    watch.tick(2 * int64_t(visits_.size()), int64_t(robot_.moves.size()));
    std::erase_if(found, [&](Ranked ranked) { return ranked.first > dearest; });
    std::ranges::sort(found);
    return found;
}

void Traffic::expand(int32_t index) {
    const Visit visit = visits_[index];
    Grid& grid = robot_.grid;
    const Paint paint = grid.paint(visit.source);
    const bool near = visit.length && visit.length <= kNearSource;
    if (near) grid.lift(visit.source);
    robot_.rules.each_fitting(grid, visit.cell, paint, [&](const Rule& rule) {
        const Move move = rule.at(visit.cell);
        if (closed_.find(move.to()) != Marks::kNone || !robot_.may_land(move.to())) return;
        const Step step = std::max(visit.step, booker_.passage(visit.cell, rule)) + 1;
        push({move.to(), move, index, visit.source, visit.length + 1, visit.bonus, step});
    });
    if (near) grid.put(visit.source, paint);
}

void Traffic::push(const Visit& visit) {
    heap_.emplace_back(price(visit.step, visit.length, visit.bonus), int32_t(visits_.size()));
    std::ranges::push_heap(heap_, std::greater{});
    visits_.push_back(visit);
}

Moves Traffic::route_to(int32_t index) const {
    Moves route(visits_[index].length);
    for (size_t i = route.size(); i--; index = visits_[index].before) route[i] = visits_[index].move;
    return route;
}

// Whether the trip is legal now. The search saw neither this round's other trips nor, far from it, the empty source.
bool Traffic::holds(const Moves& route) {
    const Cell source = route.front().from;
    if (!robot_.may_leave(source)) return false;
    Grid& grid = robot_.grid;
    const Paint paint = grid.lift(source);
    const bool fits = std::ranges::all_of(route, [&](Move move) { return robot_.rules.match(grid, move, paint); });
    grid.put(source, paint);
    return fits;
}

void Traffic::book(const Moves& route, Watch& watch) {
    for (size_t i = 0; i < route.size(); ++i) booker_.book(route[i], i == 0, i + 1 == route.size(), watch);
    robot_.moves.insert(robot_.moves.end(), route.begin(), route.end());
}

}  // namespace pivotplan::KERNEL
