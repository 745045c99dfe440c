#include "erode.hpp"

#include <queue>

namespace pivotplan::KERNEL::direct {
namespace {

constexpr int kStalk = 4;       // cells; modules need a gap of three to pass between the depot and the shape
constexpr int kHorizon = 10;    // times √n; beyond that, a bridge is likely to be cheaper than the trips
constexpr int kBatch = 200;     // modules taken between two looks at the road
constexpr int kPatience = 60;   // rounds without a record; the longer the wait, the more a round may lose
constexpr int kDearest = 5;     // horizons that a round may usually spend on each module that it gains
constexpr int kLeadIn = 8;      // moves before a site, from where the road is taken to be unchanged by a trial
constexpr int kShortWalk = 200;  // for a cut test once a cycle has been opened, as what comes free is then near
constexpr int kTrials = 70;       // that may fail before a harvest ends
constexpr int kFreshTrials = 3;   // at a site, before it is tried ever less often
constexpr int kLongestCycle = 4000;  // steps of a cut test; a trial would spend too long on a longer one
constexpr int kMostTested = 60;   // modules in one trial

// A stalk on the side's outermost module in some direction, and then a block that grows from a corner on its tip.
// Each module lands in a convex corner, and every concave one is wide, so that restricted moves will do.
Cells lay_out_depot(const Ends& ends, int side, Random& random) {
    const Robot& robot = ends.robots[side];
    const Cells& ring = robot.grid.ring();
    const size_t turn = random.below(ring.size());
    const Cell out = ring[turn];
    const Cell across = ring[(turn + (random.one_in(2) ? 1 : ring.size() - 1)) % ring.size()];
    Cells feet = robot.grid.cells();
    auto height = [&](Cell cell) { return ends.product(cell, out); };
    const int64_t top = height(std::ranges::max(feet, {}, height));
    std::erase_if(feet, [&](Cell cell) { return height(cell) < top; });
    Cell corner = feet[random.below(feet.size())];
    Cells depot;
    for (int i = 0; i < kStalk; ++i) depot.push_back(corner = corner + out);
    Cell column = corner, row = corner;
    for (int size = 1; depot.size() < robot.grid.size(); ++size) {
        Cell cell = column = column + out;
        for (int i = 0; i < size; ++i, cell = cell + across) depot.push_back(cell);
        cell = row = row + across;
        for (int i = 0; i <= size; ++i, cell = cell + out) depot.push_back(cell);
    }
    depot.resize(robot.grid.size() - 1);
    depot.erase(std::ranges::find_if_not(depot, [&](Cell cell) { return robot.may_land(cell); }), depot.end());
    return depot;
}

}  // namespace

bool is_thin(const Ends& ends, int side) {
    const Grid& grid = ends.robots[side].grid;
    if (ends.spans(2) || !ends.task.fixed.empty()) return false;
    auto on_the_surface = [&](Cell cell) { return grid.degree(cell) < int(grid.ring().size()); };
    return 3 * size_t(std::ranges::count_if(grid.cells(), on_the_surface)) > 2 * grid.size();
}

Eroder::Eroder(Ends& ends, int side, uint64_t seed)
    : ends_(ends), side_(side), robot_(ends.robots[side]), inverse_(*ends.task.rules[!side]), random_(seed),
      depot_(lay_out_depot(ends, side, random_)), in_depot_(depot_) {
    for (size_t i = kStalk - 1; i < depot_.size(); ++i)
        for (Cell offset : ends.sight()) reserved_.add(depot_[i] + offset);
    for (Cell cell : depot_) reserved_.add(cell);
}

bool Eroder::step(Watch& watch) {
    // A site that yields next to nothing is soon left.
    if (stock_ == depot_.size() || idle_ >= (stock_ < 20 ? kPatience / 6 : kPatience)) return false;
    const int usual = kHorizon * int(std::sqrt(double(robot_.grid.size())));
    horizon_ = usual << idle_ / 6;
    ends_.forget();
    const Ends::Moment before = ends_.moment();
    const int64_t stock = int64_t(stock_), length = int64_t(ends_.length());
    if (!harvest(watch) || stock_ <= record_) pave_and_harvest(watch);
    const int64_t gained = int64_t(stock_) - stock;
    const bool dear = int64_t(ends_.length()) - length > kDearest * usual * std::max<int64_t>(gained, 10);
    if (gained < -idle_ / 10 || (dear && idle_ < kPatience / 3)) {
        ends_.take_back(before);
        stock_ = size_t(stock);
    }
    idle_ = stock_ > record_ ? 0 : idle_ + 1;
    record_ = std::max(record_, stock_);
    return true;
}

// Takes up to a batch or two, for as long as trials free any. Returns whether the stock has grown.
bool Eroder::harvest(Watch& watch) {
    const size_t stock = stock_;
    for (int idle = 0; idle < 6 && stock_ < std::min(depot_.size(), stock + kBatch);) {
        const size_t before = stock_;
        const int64_t work = ends_.work;
        if (!peel() && !loosen(kTrials, 6, 1)) break;
        idle = stock_ > before ? 0 : idle + 1;
        if (!watch.tick(ends_.work - work, int64_t(ends_.pairs().size()))) break;
    }
    return stock_ > stock;
}

void Eroder::pave_and_harvest(Watch& watch) {
    for (int left = 1 << random_.below(3); left--;) {
        pave(2 << random_.below(9));
        harvest(watch);
    }
    pave(12);  // or the last harvest may have cut the paving off
    for (Cell cell : paving_.cells()) paving_.discard(cell);
    if (idle_ > 3 && (stock_ < 8 || random_.one_in(2))) {
        stir();
        loosen(100, 8, 0);
    }
    while (harvest(watch) && stock_ <= record_) {}
}

void Eroder::survey() {
    road_.begin(depot_[stock_]);
    road_.spread_to(horizon_, robot_, inverse_, 0);
    descendants_.assign(road_.size(), 0);
    for (int at = road_.size(); --at;) descendants_[road_[at].previous] += descendants_[at] + 1;
    preorder_.assign(road_.size(), 0);
    std::vector<int> given(road_.size());  // the places that each stop's children have taken
    for (int at = 1; at < road_.size(); ++at) {
        const int parent = road_[at].previous;
        preorder_[at] = preorder_[parent] + 1 + given[parent];
        given[parent] += descendants_[at] + 1;
    }
    ends_.work += 2 * road_.size();
}

bool Eroder::is_dead_end(int stop) const {
    if (!stop || descendants_[stop]) return false;
    const Cell cell = road_[stop].cell, before = road_[road_[stop].previous].cell;
    bool onwards = false;
    inverse_.each_fitting(robot_.grid, cell, 0, [&](const Rule& rule) { onwards |= cell + rule.to != before; });
    return !onwards;
}

// Whether a module on the cell would touch two others that are not joined round it.
bool Eroder::closes_a_cycle(Cell cell) const {
    const Grid& grid = robot_.grid;
    const Cells& ring = grid.ring();
    int arcs = 0;
    for (size_t i = 0; i < ring.size(); ++i) {
        const Cell step = ring[i], next = ring[(i + 1) % ring.size()];
        const bool joined = grid.has(cell + next) && (ring.size() == 6 || grid.has(cell + step + next));
        arcs += grid.has(cell + step) && !joined;
    }
    return arcs > 1;
}

bool Eroder::may_take(Cell cell) const {
    return robot_.grid.has(cell) && !in_depot_.has(cell) && !paving_.has(cell) && ends_.has_room(side_, cell);
}

// The modules with room to move along the road, in its order.
Cells Eroder::beside_the_road() {
    Cells found;
    CellSet seen;
    for (int stop = 0; stop < road_.size(); ++stop)
        for (Cell offset : descendants_[stop] ? ends_.halo() : ends_.sight())
            if (const Cell cell = road_[stop].cell + offset; robot_.grid.has(cell) && !seen.has(cell)) {
                seen.add(cell);
                if (may_take(cell)) found.push_back(cell);
            }
    ends_.work += 2 * road_.size();
    return found;
}

// Takes the modules that are free to come, the farthest along the road first. Returns how many.
int Eroder::peel() {
    survey();
    Cells stack = beside_the_road();
    int taken = 0;
    while (!stack.empty() && taken < kBatch && stock_ < depot_.size()) {
        const Cell cell = stack.back();
        stack.pop_back();
        if (!may_take(cell) || ends_.may_be_cut(side_, cell, random_)) continue;
        if (!ends_.send(side_, cell, depot_[stock_], INT32_MAX)) continue;
        ++stock_;
        ++taken;
        for (Cell offset : ends_.sight()) stack.push_back(cell + offset);
    }
    return taken;
}

// Imagines trials, and makes the first that adds `gain` to the stock, or one less while it draws the shape in.
bool Eroder::loosen(int trials, int most_loans, int gain) {
    most_loans = std::min(most_loans, int(stock_));
    if (!most_loans || stock_ == depot_.size()) return false;
    survey();
    std::array<std::vector<int>, 3> sites;  // anywhere, in a gap, and where the road ends
    for (int stop = 0; stop < road_.size(); ++stop) {
        if (!may_lend_to(road_[stop].cell)) continue;
        sites[0].push_back(stop);
        if (closes_a_cycle(road_[stop].cell)) sites[1].push_back(stop);
        if (is_dead_end(stop)) sites[2].push_back(stop);
    }
    ends_.work += 2 * road_.size();
    while (trials--) {
        const std::vector<int>& some = sites[random_.below(sites.size())];
        if (some.empty()) continue;
        const int site = some[random_.below(some.size())];
        if (is_stale(road_[site].cell)) continue;
        int anchor = site;
        for (int i = 0; i < kLeadIn && anchor; ++i) anchor = road_[anchor].previous;
        errands_.clear();
        if (imagine_loans(anchor, road_[site].cell, 1 + random_.below(most_loans)))
            imagine_takings(anchor, 2 * errands_.size() + std::max(gain, 1));
        int64_t gained = 0, nearer = 0;
        for (auto errand = errands_.rbegin(); errand != errands_.rend(); ++errand) {
            if (errand->is_loan) robot_.grid.discard(errand->cell);
            else robot_.grid.put(errand->cell, ends_.task.paints[ends_.kind(side_, errand->cell)]);
            const int sign = errand->is_loan ? -1 : 1;
            const int64_t far = ends_.distance(errand->cell, depot_[0]);
            gained += sign;
            nearer += sign * far * far;
        }
        if (gained + (nearer > 0) >= gain && (gained || nearer) && run(errands_)) return true;
    }
    return false;
}

// Counts a trial at the site. The more there have been since its surroundings changed, the likelier is true.
bool Eroder::is_stale(Cell site) {
    uint64_t surroundings = 0;
    for (Cell offset : ends_.sight()) surroundings = 3 * surroundings + robot_.grid.has(site + offset);
    ends_.work += 4;
    auto& [seen, trials] = tried_[site];
    if (std::exchange(seen, surroundings) != surroundings) trials = 0;
    if (random_.below(trials + 1) >= kFreshTrials) return true;
    ++trials;
    return false;
}

// Lends from the site on, by choice into gaps and dead ends. Says whether that can have freed anything.
bool Eroder::imagine_loans(int anchor, Cell site, int loans) {
    bool promising = false;
    for (Cell cell = site; cell != road_[anchor].cell;) {
        promising |= closes_a_cycle(cell);
        robot_.grid.put(cell, 0);
        errands_.push_back({cell, true});
        if (int(errands_.size()) == loans) break;
        std::pair<int, Cell> best{0, road_[anchor].cell};
        way_.begin(best.second);
        for (int at = 0; at < way_.size() && way_[at].moves < 2 * kLeadIn + 3 * int(errands_.size()); ++at) {
            const int before = way_.size();
            way_.spread(robot_, inverse_, 0, at);
            const Cell next = way_[at].cell;
            const bool ends = way_.size() == before;
            if (extent(next - cell) > (ends ? 3 : 1) || !may_lend_to(next)) continue;
            promising |= ends;
            best = std::max(best, {1 + random_.below(ends || closes_a_cycle(next) ? 1000 : 200), next});
        }
        ends_.work += 2 * way_.size();
        cell = best.second;
    }
    return promising;
}

// Takes what can get away: the shape's own modules in a random order, and the lent ones last.
void Eroder::imagine_takings(int anchor, size_t most) {
    const size_t loans = errands_.size();
    const Cell salt{random_.below(1 << 20), 0};
    std::priority_queue<std::pair<uint64_t, Cell>> queue;
    auto consider = [&](Cell cell) {
        if (!may_take(cell)) return;
        const bool lent = std::ranges::count(errands_.begin(), errands_.begin() + loans, cell, &Errand::cell);
        queue.emplace(lent ? 0 : 1 + (hash(cell + salt) >> 40), cell);
    };
    auto near_the_road = [&](Cell cell) {
        return std::ranges::any_of(ends_.halo(), [&](Cell step) { return road_.find(cell + step) != Marks::kNone; });
    };
    // The cycles that the loans have closed are what shows that they are no cut vertices.
    Cells cycles;
    for (const Errand& loan : errands_) {
        ends_.work += robot_.grid.test_cut(loan.cell, kLongestCycle, &cycles).steps / 3;
        for (Cell offset : ends_.sight()) consider(loan.cell + offset);
    }
    for (Cell cell : cycles)
        if (may_take(cell) && near_the_road(cell)) consider(cell);
    ends_.work += int64_t(cycles.size()) + 8 * int64_t(loans);
    const int64_t long_walk = kShortWalk + 3 * int64_t(cycles.size());
    for (int tries = kMostTested; !queue.empty() && errands_.size() < most && tries--;) {
        const Cell cell = queue.top().second;
        while (!queue.empty() && queue.top().second == cell) queue.pop();
        if (!may_take(cell)) continue;
        const CutTest test = robot_.grid.test_cut(cell, errands_.size() <= loans ? long_walk : kShortWalk);
        ends_.work += 2 + test.steps / 3;
        if (test.answer != CutTest::kSpare) continue;
        const Paint paint = robot_.grid.lift(cell);
        if (!gets_away(cell, anchor)) {
            robot_.grid.put(cell, paint);
            continue;
        }
        errands_.push_back({cell, false});
        for (Cell offset : ends_.sight()) consider(cell + offset);
    }
}

// Whether a lifted module reaches the road at the anchor, or on a branch that does not pass that.
bool Eroder::gets_away(Cell cell, int anchor) {
    way_.begin(cell);
    bool away = false;
    for (int at = 0; at < way_.size() && way_[at].moves < horizon_ && !away; ++at) {
        way_.spread(robot_, robot_.rules, 0, at);
        const int stop = road_.find(way_[at].cell);
        if (stop == Marks::kNone) continue;
        const int after = preorder_[stop] - preorder_[anchor];
        away = stop == anchor || ((after < 0 || after > descendants_[anchor]) && way_[at].moves >= kLeadIn);
    }
    ends_.work += 2 * way_.size();
    return away;
}

// Makes all of the trips, or none: a trial sees neither the rest of the road nor the depot change.
bool Eroder::run(const std::vector<Errand>& errands) {
    const Ends::Moment before = ends_.moment();
    size_t stock = stock_;
    auto send = [&](Cell from, Cell to) {
        return !robot_.grid.has(to) && !ends_.is_cut(side_, from) && ends_.send(side_, from, to, INT32_MAX);
    };
    for (auto [cell, is_loan] : errands) {
        if (is_loan ? send(depot_[--stock], cell) : stock < depot_.size() && send(cell, depot_[stock++])) continue;
        ends_.take_back(before);
        return false;
    }
    stock_ = stock;
    return true;
}

// Lends up to `most` modules to where the road ends, as it does at narrow gaps under restricted moves.
void Eroder::pave(int most) {
    for (int failures = 0; most && stock_ > kStalk && stock_ < depot_.size() && failures < 4;) {
        survey();
        std::vector<int> ends;
        for (int stop = 1; stop < road_.size(); ++stop)
            if (is_dead_end(stop) && may_lend_to(road_[stop].cell)) ends.push_back(stop);
        if (ends.empty()) return;
        int end = ends[random_.below(ends.size())];
        if (failures || random_.one_in(8)) end = road_[end].previous;
        const Cell cell = road_[end].cell;
        if (may_lend_to(cell) && run({{cell, true}})) {
            --most;
            paving_.add(cell);
        } else {
            ++failures;
        }
    }
}

// Moves some module near the road to some cell that it can reach.
void Eroder::stir() {
    if (stock_ == depot_.size()) return;
    survey();
    Cells modules = beside_the_road();
    if (!stock_) modules = robot_.grid.cells();
    for (size_t tries = modules.size(); tries--;) {
        const Cell cell = modules[random_.below(modules.size())];
        if (!ends_.can_leave(side_, cell)) continue;
        const Cells places = robot_.reach(cell);
        ends_.work += int64_t(places.size());
        const Cell to = places[random_.below(places.size())];
        if (to != cell && may_lend_to(to) && ends_.send(side_, cell, to, INT32_MAX)) return;
    }
}

}  // namespace pivotplan::KERNEL::direct
