#include "episode.hpp"

#include <bit>

namespace pivotplan::KERNEL::direct {
namespace {

constexpr int32_t kMoveToll = 19;         // energy for each move of a trip
constexpr int32_t kApproach = 7;          // for each sixteenth of a step by which partners get nearer
constexpr int32_t kMostApproach = 2000;   // or a long trip would outweigh everything else
constexpr int64_t kPairCost = 616;        // in `distance_left`, beside 56 for each step between partners
constexpr int64_t kLeastGain = 96;        // for which an episode is kept, beyond half a unit for each of its moves
constexpr int64_t kWorkPerTrip = 2270;    // an episode in which trips are rarer than this has frozen
constexpr size_t kNear = 19;              // cells of the ball: two steps in the plane

}  // namespace

Episode::Episode(Ends& ends, Random& random) : ends_(ends), random_(random) {
    for (int i = 0; i < 256; ++i) gumbels_[i] = int(-256 * std::log(-std::log((i + 0.5) / 256)));
}

void Episode::draw_weights(int level) {
    Weights& weights = weights_;
    // A stray that is a cut vertex needs a bridge more often than room.
    weights.pulls = random_.below(16) < (ends_.is_cut(focus_side_, focus_) ? 9 : 3);
    weights.slope = weights.pulls ? -random_.below(74) : 48 + random_.below(142);
    int32_t radius = weights.pulls ? 230 : 83;
    for (int each = 0; each < level; ++each) radius += radius * (weights.pulls ? 52 : 12) / 100;
    weights.radius = radius / 2 + random_.below(radius);
    weights.bond = 204 + 33 * level + random_.below(626);
    weights.match = 266 + 38 * level + random_.below(2664);
    weights.homing = 17 + random_.below(11);
    weights.long_trips = random_.below(1 + (weights.pulls ? 6 : 2) * level);
    reach_ = weights.radius + (weights.pulls ? 0 : 15);
}

// Lists the modules within reach that have room to move.
void Episode::survey() {
    remoteness_.clear();
    remoteness_.claim(focus_, 0);
    pool_.clear();
    queue_.assign(1, focus_);
    auto has = [&](int side, Cell cell) { return ends_.robots[side].grid.has(cell); };
    for (size_t next = 0; next < queue_.size(); ++next) {
        const Cell cell = queue_[next];
        const int32_t far = remoteness_.find(cell);
        if ((has(0, cell) && ends_.has_room(0, cell)) || (has(1, cell) && ends_.has_room(1, cell)))
            pool_.push_back(cell);
        if (weights_.pulls && (!has(focus_side_, cell) || far >= reach_)) continue;
        for (Cell step : ends_.ring()) {
            const Cell near = cell + step;
            if (!weights_.pulls && (ends_.distance(near, focus_) > reach_ || !(has(0, near) || has(1, near)))) continue;
            if (remoteness_.claim(near, far + 16) == Marks::kNone) queue_.push_back(near);
        }
    }
    ends_.work += 3 * int64_t(queue_.size());
}

// From the focus, in sixteenths of a step: along the robot for a pull, and straight for a push.
int32_t Episode::remoteness(Cell cell) {
    if (!weights_.pulls) return ends_.distance(cell, focus_);
    if (const int32_t known = remoteness_.find(cell); known != Marks::kNone) return known;
    int32_t least = weights_.radius;
    for (Cell step : ends_.ring())
        if (const int32_t known = remoteness_.find(cell + step); known != Marks::kNone)
            least = std::min(least, known + 16);
    remoteness_.claim(cell, least);
    return least;
}

int64_t Episode::distance_left() const {
    const int64_t pairs = int64_t(ends_.pairs().size());
    return kPairCost * pairs + 56 * ends_.apart() / 16 + ends_.burden() + 9 * int64_t(ends_.length()) / 16;
}

bool Episode::run(Cell focus, int level, Watch& watch) {
    focus_ = focus;
    focus_side_ = !ends_.is_stray(0, focus);
    strays_ = {focus, ends_.partner(focus_side_, focus)};
    touched_.assign(1, focus);
    trips_.clear();
    const size_t pairs = ends_.pairs().size();
    goal_ = distance_left() - kLeastGain;
    draw_weights(level);
    survey();
    const int64_t began = ends_.work;
    for (int64_t counted = began; ends_.work < began + budget(level); ++ends_.work) {
        if (!watch.tick(ends_.work - std::exchange(counted, ends_.work), int64_t(pairs))) return false;
        const int64_t to_thaw = (39 << std::min(level, 8) / 2) + 6 * int64_t(pool_.size());
        if (ends_.work - began > to_thaw + kWorkPerTrip * int64_t(touched_.size() / 2) * (1 + level / 4)) return false;
        const std::optional<Spot> spot = pick();
        if (!spot || !ends_.robots[spot->side].grid.has(spot->cell) || !ends_.has_room(spot->side, spot->cell))
            continue;
        if (!stir(*spot, draw_depth(*spot))) continue;
        if (ends_.pairs().size() < pairs || distance_left() < goal_) return true;
        refill_pool(*spot);
    }
    return false;
}

// A cell near a stray, near a recent trip, or from the pool, about equally often. It may hold nothing that can move.
std::optional<Spot> Episode::pick() {
    const int side = random_.below(2);
    const int way = random_.below(32);
    if (way < 9 && !strays_.empty()) return pick_near_a_stray(side);
    if (way >= 19 && !pool_.empty()) return pick_from_the_pool(side);
    const size_t recent = std::min<size_t>(touched_.size(), 2 << random_.below(8));
    const Cell touched = touched_.end()[-1 - random_.below(recent)];
    const Cell cell = touched + ends_.ball()[random_.below(kNear)];
    return remoteness(cell) < reach_ ? std::optional(Spot{side, cell}) : std::nullopt;
}

std::optional<Spot> Episode::pick_near_a_stray(int side) {
    const int index = random_.below(strays_.size());
    const Cell cell = strays_[index];
    if (ends_.kind(0, cell) == ends_.kind(1, cell)) {
        strays_[index] = strays_.back();
        strays_.pop_back();
        return std::nullopt;
    }
    if (random_.below(16) >= 3) return Spot{side, cell + ends_.ball()[random_.below(7 << random_.below(3))]};
    if (!ends_.is_stray(side, cell)) side = !side;
    // It first looks for a nearer partner, which is no gain of this episode's.
    const int64_t before = distance_left();
    ends_.uncross(ends_.site(cell).pairs[side], random_.below(ends_.pairs().size()));
    goal_ += distance_left() - before;
    return Spot{side, cell};
}

// The nearest to the focus of a few.
std::optional<Spot> Episode::pick_from_the_pool(int side) {
    int index = random_.below(pool_.size());
    for (int rivals = random_.below(8); rivals--;)
        if (const int rival = random_.below(pool_.size()); remoteness(pool_[rival]) < remoteness(pool_[index]))
            index = rival;
    const Cell cell = pool_[index];
    for (int each : {side, 1 - side})
        if (ends_.robots[each].grid.has(cell) && ends_.has_room(each, cell)) return Spot{each, cell};
    pool_[index] = pool_.back();
    pool_.pop_back();
    return std::nullopt;
}

// How far a module looks. Twice as far is half as likely, so each range gets the same share of the work.
int Episode::draw_depth(Spot spot) {
    const int most_doublings = ends_.is_stray(spot.side, spot.cell) ? 8 : 3;
    const int depth = 1 + (1 << std::countr_zero(random_.bits() | 1 << most_doublings));
    const int32_t far = remoteness(spot.cell);
    if (far >= weights_.radius || random_.below(128) >= weights_.long_trips) return depth;
    return depth + 2 + (weights_.pulls ? far : weights_.radius - far) / 7;
}

bool Episode::stir(Spot spot, int depth) {
    const auto [side, cell] = spot;
    if (ends_.may_be_cut(side, cell, random_)) return false;
    const bool with_twin =
        !ends_.is_stray(side, cell) && ends_.has_room(!side, cell) && !ends_.may_be_cut(!side, cell, random_);
    const Paint paint = ends_.task.paints[ends_.kind(side, cell)];
    for (int twin = 0; twin <= with_twin; ++twin) {
        Robot& robot = ends_.robots[side ^ twin];
        robot.grid.lift(cell);
        floods_[twin].begin(cell);
        floods_[twin].spread_to(depth, robot, robot.rules, paint);
        ends_.work += 2 * floods_[twin].size();
    }
    const Landing landing = choose_landing({side, cell, with_twin});
    for (int twin = 0; twin <= with_twin; ++twin) ends_.robots[side ^ twin].grid.put(cell, paint);
    if (!landing.arrival) return false;

    const Cell to = floods_[0][landing.arrival].cell;
    ends_.travel(side, floods_[0], landing.arrival);
    if (landing.twin_arrival) ends_.travel(!side, floods_[1], landing.twin_arrival);
    if (side == 0 || landing.twin_arrival) trips_.emplace_back(cell, to);
    touched_.insert(touched_.end(), {to, cell});
    for (Cell end : {cell, to})
        if (ends_.kind(0, end) != ends_.kind(1, end) && !std::ranges::count(strays_, end)) strays_.push_back(end);
    return true;
}

Episode::Landing Episode::choose_landing(const Mover& mover) {
    const auto [side, cell, with_twin] = mover;
    const Grid& grid = ends_.robots[side].grid;
    const Grid& twins = ends_.robots[!side].grid;
    const Ends::Site& here = ends_.site(cell);
    const bool stray = here.pairs[side] >= 0;
    const Cell partner = stray ? ends_.partner(side, cell) : cell;
    const int32_t own_heat = heat(cell);
    const int32_t own_degree = grid.degree(cell);
    const int32_t twin_degree = twins.degree(cell);
    const int32_t own_apart = ends_.distance(cell, partner);

    Landing chosen;
    int32_t best = noise();  // for staying
    for (int at = 1; at < floods_[0].size(); ++at) {
        const Cell to = floods_[0][at].cell;
        const Ends::Site& there = ends_.site(to);
        const bool matches = there.kinds[!side] == here.kinds[side];
        // Only a matched module is drawn home much; a stray has further to go.
        const int32_t homing = (there.home - here.home) * weights_.homing / (stray || matches ? 128 : 16);
        const int32_t common = homing + own_heat - heat(to) - kMoveToll * floods_[0][at].moves;
        const int32_t bonds = grid.degree(to) - own_degree;

        int32_t apart = ends_.distance(to, partner);
        if (matches && to != partner) {
            const Cell widow = ends_.partner(!side, to);
            apart = ends_.distance(widow, partner) - ends_.distance(widow, to);
        }
        int32_t alone = common + weights_.bond * bonds + weights_.match * (matches - !stray);
        alone += (stray ? here.weight : -here.weight) + (matches ? there.weight : -there.weight);
        alone += std::min(kApproach * (own_apart - apart), kMostApproach) + noise();
        if (alone > best) {
            best = alone;
            chosen = {at, 0};
        }

        const int twin_at = with_twin && !there.kinds[!side] ? floods_[1].find(to) : Marks::kNone;
        if (twin_at == Marks::kNone) continue;
        const int32_t both_bonds = bonds + twins.degree(to) - twin_degree;
        const int32_t together = (6 * common + 12 * weights_.bond * both_bonds) / 16 + noise();
        if (together > best) {
            best = together;
            chosen = {at, twin_at};
        }
    }
    return chosen;
}

// Adds the module that has just moved, and those that it has made room for.
void Episode::refill_pool(Spot left) {
    if (const Cell landing = touched_.end()[-2]; remoteness(landing) < reach_) pool_.push_back(landing);
    for (Cell step : ends_.halo()) {
        const Cell near = left.cell + step;
        if (ends_.robots[left.side].grid.has(near) && remoteness(near) < reach_ && ends_.has_room(left.side, near))
            pool_.push_back(near);
    }
    ends_.work += int64_t(ends_.halo().size()) / 2;
}

}  // namespace pivotplan::KERNEL::direct
