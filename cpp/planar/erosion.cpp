#include "erosion.hpp"

#include <algorithm>
#include <bit>
#include <queue>
#include <stdexcept>
#include <utility>

namespace pivotplan::planar {
namespace {

constexpr View kAll = (View(1) << 25) - 1;
constexpr View kBlock = 0b01110'01110'01110'00000;  // the middle 3 x 3 cells
constexpr int kWalkPerSpan = 50;  // a trial takes a module for a cut vertex unless so long a walk clears it
constexpr int kShortWalk = 200;   // enough once a cycle has been opened, as what comes free is then near
constexpr int kLongSpan = 100;
constexpr size_t kFreshTrials = 2;
constexpr int kStepsPerWork = 4;
constexpr size_t kStalk = 2;  // the depot's first cells, which are within sight of the shape

Cells after_the_stalk(const Cells& depot) {
    if (depot.size() <= kStalk) throw std::invalid_argument("a depot has at least three cells");
    return {depot.begin() + kStalk, depot.end()};
}

bool within(Cell a, Cell b, int far) { return std::abs(a.x - b.x) <= far && std::abs(a.y - b.y) <= far; }

}  // namespace

Erosion::Erosion(Robot& robot, const Cells& depot)
    : robot_(robot), depot_(depot), in_depot_(depot), reserved_(after_the_stalk(depot)) {
    const Cells& ring = robot.grid.ring();
    for (size_t i = 0; i < ring.size(); ++i) {
        halo_.push_back(ring[i]);
        if (ring.size() == 4) halo_.push_back(ring[i] + ring[(i + 1) % 4]);
    }
}

// A breadth-first search for a phantom, at most `most` moves deep. Says whether it met one of the goals.
bool Erosion::roll(Road& road, const Cells& firsts, int most, const Cells& goals) {
    road.clear();
    ++searches_;
    for (Cell cell : firsts) road.push_back({cell, int(road.size()), 0}), seen_in_[cell] = searches_;
    for (size_t next = 0; next < road.size() && road[next].far < most; ++next, ++work) {
        const Stop stop = road[next];
        if (std::ranges::count(goals, stop.cell)) return true;
        bool onwards = false;
        robot_.each_move(stop.cell, 0, [&](Move move) {
            onwards |= move.to() != road[stop.previous].cell;
            if (std::exchange(seen_in_[move.to()], searches_) != searches_)
                road.push_back({move.to(), int(next), stop.far + 1});
        });
        road[next].dead_end = !onwards;
    }
    return false;
}

template <typename Visit>
void Erosion::each_module(Cell centre, View among, Visit visit) const {
    among &= ~in_depot_.view(centre) & ~paving_.view(centre);
    for (View near = robot_.grid.view(centre) & among; near; near &= near - 1) {
        int index = std::countr_zero(near);
        visit(centre + Cell{index % 5 - 2, index / 5 - 2});
    }
}

void Erosion::survey() { roll(road_, {depot_[stock_]}, horizon); }

// The shape's modules along a road, in its order. What ends a road may lie two cells away.
Cells Erosion::beside(const Road& road, bool widely) {
    Cells found;
    ++searches_;
    for (const Stop& stop : road)
        each_module(stop.cell, widely || stop.dead_end ? kAll : kBlock, [&](Cell cell) {
            if (std::exchange(seen_in_[cell], searches_) != searches_ && has_room(cell)) found.push_back(cell);
        });
    work += road.size();
    return found;
}

bool Erosion::has_room(Cell cell) const {
    return robot_.rules.fitting(robot_.grid.view(cell));
}

// Drops the modules that the face round an empty cell meets twice. On a thin shape, this one walk is far
// shorter than a walk for each of them.
void Erosion::drop_cut_vertices(Cells& modules, Cell outside) {
    const Grid& grid = robot_.grid;
    const Cells& ring = grid.ring();
    const int sides = int(ring.size());
    int side = 0;
    while (side < sides && !grid.has(outside - ring[side])) ++side;
    if (side == sides || !grid.degree(outside - ring[side])) return;
    const CellSet asked(modules);
    CellSet once, twice;
    const auto first = grid.next({outside - ring[side], side}, outside - ring[side]);
    auto dart = first;
    int64_t steps = 0;
    do {
        if (asked.has(dart.at)) (once.has(dart.at) ? twice : once).add(dart.at);
        dart = grid.next(dart, dart.at), ++steps;
    } while (dart != first);
    work += steps / kStepsPerWork;
    std::erase_if(modules, [&](Cell cell) { return twice.has(cell); });
}

// Whether a module on the cell would touch two others that are not in a row round it.
bool Erosion::closes_a_cycle(Cell cell) const {
    const View seen = robot_.grid.view(cell);
    const size_t count = halo_.size(), stride = count / robot_.grid.ring().size();
    auto full = [&](size_t i) { return seen & bit(halo_[i % count]); };
    int arcs = 0;
    for (size_t i = 0; i < count; i += stride) arcs += full(i) && !(full(i + 1) && full(i + stride));
    return arcs > 1;
}

// The square of the distance from the depot's foot.
int64_t Erosion::height(Cell cell) const {
    int64_t x = cell.x - depot_[0].x, y = cell.y - depot_[0].y;
    return x * x + y * y + (halo_.size() == 6 ? x * y : 0);
}

int Erosion::peel(int most) {
    if (stock_ == depot_.size()) return 0;
    survey();
    Cells queue = beside(road_, false);
    drop_cut_vertices(queue, road_[0].cell);
    int taken = 0;
    while (!queue.empty() && taken < most && stock_ < depot_.size()) {
        Cell cell = queue.back();
        queue.pop_back();
        if (!has_room(cell) || !robot_.travel(cell, {depot_[stock_]})) continue;
        ++stock_, ++taken;
        each_module(cell, kAll, [&](Cell near) { queue.push_back(near); });
    }
    return taken;
}

bool Erosion::loosen(int trials, int loans, int span, int gain) {
    loans = std::min(loans, int(stock_));
    if (!loans || stock_ == depot_.size()) return false;
    survey();
    std::array<std::vector<int>, 3> sites;  // anywhere, in a gap, and where the road ends
    for (int i = 0; i < int(road_.size()); ++i) {
        if (!may_pave(road_[i].cell)) continue;
        sites[0].push_back(i);
        if (closes_a_cycle(road_[i].cell)) sites[1].push_back(i);
        if (road_[i].dead_end) sites[2].push_back(i);
    }
    while (trials-- && !sites[0].empty()) {
        const auto& kind = sites[below(sites.size())];
        if (kind.empty()) continue;
        int site = kind[below(kind.size())];
        if (is_stale(road_[site].cell)) continue;
        find_entries(site, span);
        errands_.clear();
        if (imagine_loans(road_[site].cell, 1 + int(below(loans)), span))
            imagine_takings(span, int(errands_.size()) + std::max(gain, 1));
        forget();
        int64_t gained = 0, drop = 0;
        for (auto [cell, is_loan] : errands_)
            gained += is_loan ? -1 : 1, drop += is_loan ? -height(cell) : height(cell);
        if (gained + (drop > 0) >= gain && (gained || drop) && run_errands()) return true;
    }
    return false;
}

// Counts a trial at the site. The more there have been since its surroundings changed, the likelier is true.
bool Erosion::is_stale(Cell site) {
    auto& [seen, trials] = tried_[site];
    if (View now = robot_.grid.view(site); seen != now) seen = now, trials = 0;
    if (below(trials + 1) >= kFreshTrials) return true;
    ++trials;
    return false;
}

// The cells `span` moves before the site, and before any other part of the road that passes near it.
void Erosion::find_entries(int site, int span) {
    auto before = [&](int stop) {
        for (int i = 0; i < span && stop; ++i) stop = road_[stop].previous;
        return road_[stop].cell;
    };
    entries_ = {before(site)};
    roll(stretch_, entries_, std::min(2 * span, horizon));
    for (int i = 0; i < int(road_.size()); ++i)
        if (within(road_[i].cell, road_[site].cell, 3) && seen_in_[road_[i].cell] != searches_)
            return entries_.push_back(before(i));
}

// Lends from the site on, by choice into gaps and dead ends. Says whether that can have freed anything.
bool Erosion::imagine_loans(Cell site, int loans, int span) {
    bool promising = false;
    for (Cell cell = site; !std::ranges::count(entries_, cell);) {
        promising |= closes_a_cycle(cell);
        robot_.grid.add(cell);
        errands_.push_back({cell, true});
        if (int(errands_.size()) == loans) break;
        roll(stretch_, entries_, std::min(2 * span, horizon) + 2 * int(errands_.size()));
        std::pair<size_t, Cell> best{0, entries_[0]};
        for (const Stop& stop : stretch_) {
            if (!within(stop.cell, cell, stop.dead_end ? 3 : 1) || !may_pave(stop.cell)) continue;
            promising |= stop.dead_end;
            best = std::max(best, {1 + below(stop.dead_end || closes_a_cycle(stop.cell) ? 1000 : 200), stop.cell});
        }
        cell = best.second;
    }
    return promising;
}

// Takes what can get to the entry: the shape's own modules in a random order, and the lent ones last.
void Erosion::imagine_takings(int span, int most) {
    const size_t loans = errands_.size();
    const int length = std::min(2 * span, horizon) + 2 * int(loans);
    std::priority_queue<std::pair<size_t, Cell>> queue;
    const size_t salt = random_();
    auto consider = [&](Cell cell) {
        bool lent = std::any_of(errands_.begin(), errands_.begin() + loans, [&](Errand e) { return e.cell == cell; });
        queue.emplace(lent ? 0 : 1 + (hash(cell - entries_[0] + Cell{int32_t(salt >> 8), 0}) >> 40), cell);
    };
    roll(stretch_, entries_, length);
    Cells modules = beside(stretch_, false);
    if (span >= kLongSpan) drop_cut_vertices(modules, entries_[0]);
    for (Cell cell : modules) consider(cell);
    while (!queue.empty() && errands_.size() < loans + most) {
        Cell cell = queue.top().second;
        while (!queue.empty() && queue.top().second == cell) queue.pop();
        ++work;
        if (!robot_.grid.has(cell) || robot_.fixed.has(cell) || !has_room(cell)) continue;
        if (robot_.grid.test_cut(cell, errands_.size() == loans ? kWalkPerSpan * span : kShortWalk).answer != CutTest::kSpare) continue;
        robot_.grid.discard(cell);
        if (!roll(way_, {cell}, 2 * length, entries_)) {
            robot_.grid.add(cell);
            continue;
        }
        errands_.push_back({cell, false});
        each_module(cell, kAll, consider);
    }
}

void Erosion::forget() {
    for (size_t i = errands_.size(); i--;)
        errands_[i].is_loan ? robot_.grid.discard(errands_[i].cell) : robot_.grid.add(errands_[i].cell);
}

// Makes all of the imagined trips, or none: a trial sees neither the rest of the road nor the depot change.
bool Erosion::run_errands() {
    const size_t mark = robot_.moves.size();
    size_t stock = stock_;
    for (auto [cell, is_loan] : errands_) {
        if (is_loan && robot_.travel(depot_[--stock], {cell})) continue;
        if (!is_loan && stock < depot_.size() && robot_.travel(cell, {depot_[stock++]})) continue;
        work += robot_.moves.size() - mark + road_.size();
        robot_.undo(mark);
        return false;
    }
    stock_ = stock;
    return true;
}

int Erosion::pave(int most) {
    int laid = 0;
    for (int failures = 0; laid < most && stock_ > kStalk + 1 && stock_ < depot_.size() && failures < 4;) {
        survey();
        std::vector<int> ends;
        for (int i = 1; i < int(road_.size()); ++i)
            if (road_[i].dead_end && may_pave(road_[i].cell)) ends.push_back(i);
        if (ends.empty()) break;
        int end = ends[below(ends.size())];
        if (failures || !below(8)) end = road_[end].previous;
        Cell cell = road_[end].cell;
        if (may_pave(cell) && robot_.travel(depot_[stock_ - 1], {cell})) --stock_, ++laid, paving_.add(cell);
        else ++failures;
    }
    return laid;
}

void Erosion::release() {
    for (Cell cell : paving_.cells()) paving_.discard(cell);
}

void Erosion::recount() {
    for (stock_ = 0; stock_ < depot_.size() && robot_.grid.has(depot_[stock_]);) ++stock_;
}

bool Erosion::stir() {
    if (stock_ == depot_.size()) return false;
    survey();
    Cells modules = beside(road_, true);
    for (size_t tries = modules.size(); tries--;) {
        Cell cell = modules[below(modules.size())];
        Cells places = robot_.reach(cell);
        work += places.size();
        Cell to = places[below(places.size())];
        if (to != cell && may_pave(to) && robot_.travel(cell, {to})) return true;
    }
    return false;
}

}  // namespace pivotplan::planar
