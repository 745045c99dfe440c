#include "melt.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

// These were fitted to seeded tasks, for short plans at little work.
constexpr int64_t kLeeway = 3350;  // moves; it grows by two thirds each time that it is used up
constexpr int32_t kWeight = 68;    // added to a stray's cell for each level of an episode that fails there
constexpr size_t kNear = 19;       // cells of the ball: two steps in the plane

}  // namespace

void Melter::melt(Watch& watch) {
    if (!std::exchange(begun_, true)) begin(watch);
    uncross();
    mind_the_record();
    const int level = choose_level();
    const int64_t began = ends_.work;
    focus_ = choose_focus(level);
    ++tries_[focus_];
    const Ends::Moment before = ends_.moment();
    const bool gained = episode_.run(focus_, level, watch);
    spent_[level] += ends_.work - began;
    if (!gained) {
        ends_.take_back(before);
        // In the end, a stray that only moves away from a hard place counts as a gain.
        ends_.weigh(focus_, ends_.site(focus_).weight + (1 + level) * kWeight);
        return;
    }
    // Room that is left open often serves the next stray too.
    if (random_.below(16) < 7 && !ends_.pairs().empty()) send_home();
    for (Cell cell : episode_.touched())
        for (size_t i = 0; i < kNear; ++i)
            if (int32_t* tries = tries_.find(cell + ends_.ball()[i])) *tries = *tries * 10 / 16;
}

void Melter::begin(Watch& watch) {
    const size_t count = ends_.pairs().size();
    for (size_t round = 0; round < std::min<size_t>(4 * count, 1000) && watch.tick(int64_t(count)); ++round) uncross();
    focus_ = ends_.pairs()[random_.below(count)][0];
    pole_ = ends_.far_away(random_);
    ends_.mark_home();
}

void Melter::uncross() {
    const size_t count = ends_.pairs().size();
    for (size_t tries = count; count > 1 && tries--;) {
        const int first = random_.below(count);
        ends_.uncross(first, random_.below(count));
    }
}

// Episodes that only move strays about are taken back, once they have made the plan much longer.
void Melter::mind_the_record() {
    if (ends_.pairs().size() < record_) {
        record_ = ends_.pairs().size();
        ends_.forget();
        best_ = ends_.moment();
        leeway_ = kLeeway;
        for (int64_t& spent : spent_) spent = spent * 5 / 16;
    }
    if (int64_t(ends_.length() - best_.moves[0] - best_.moves[1]) > leeway_) {
        ends_.take_back(best_);
        leeway_ += 2 * leeway_ / 3;
    }
}

// The levels get about equal shares of the work, and a high one waits until the lower ones have had theirs.
int Melter::choose_level() const {
    auto due = [&](int level) { return (spent_[level] + 2 * Episode::budget(level)) * (8 + level); };
    int chosen = 0;
    for (int level = 1; level < kLevels; ++level)
        if (due(level) < due(chosen)) chosen = level;
    return chosen;
}

// A stray that has seldom been tried: near the last focus at a low level, and near the pole at a high one.
Cell Melter::choose_focus(int level) {
    const int64_t order = std::min(16, 2 * level);  // in sixteenths
    Cell best{};
    int64_t least = INT64_MAX;
    for (const Ends::Pair& pair : ends_.pairs())
        for (Cell cell : pair) {
            int64_t rank =
                ((16 - order) * ends_.distance(cell, focus_) + order * ends_.distance(cell, pole_) * 5 / 4) / 16;
            rank += random_.below(32);
            if (rank >= least) continue;
            if (const int32_t* tries = tries_.find(cell)) rank += (48 * (16 - order) + 4 * order) * *tries / 16;
            if (rank >= least) continue;
            least = rank;
            best = cell;
        }
    ends_.work += int64_t(ends_.pairs().size());
    return best;
}

// Takes the episode's matched modules back to where they came from, unless a stray is near that.
void Melter::send_home() {
    CellMap<Cell> origins;
    for (auto [from, to] : episode_.trips()) {
        const Cell* earlier = origins.find(from);
        const Cell origin = earlier ? *earlier : from;
        origins[to] = origin;
    }
    auto is_clear = [&](Cell cell) {
        for (size_t i = 0; i < kNear; ++i)
            if (const Ends::Site& site = ends_.site(cell + ends_.ball()[i]); site.kinds[0] != site.kinds[1])
                return false;
        return !ends_.kind(0, cell);
    };
    for (int pass = 0; pass < 2; ++pass)
        for (size_t i = episode_.trips().size(); i--;) {
            const Cell cell = episode_.trips()[i].second;
            const Cell origin = origins[cell];
            ends_.work += 2;
            if (!ends_.kind(0, cell) || ends_.is_stray(0, cell) || !is_clear(origin)) continue;
            if (!ends_.has_room(1, cell) || !ends_.can_leave(0, cell) || ends_.is_cut(1, cell)) continue;
            const Ends::Moment before = ends_.moment();
            const int64_t most = 2 * ends_.steps(cell, origin) + 6;
            if (ends_.send(0, cell, origin, most) && ends_.send(1, cell, origin, most)) origins[origin] = origin;
            else ends_.take_back(before);
        }
}

}  // namespace pivotplan::KERNEL::direct
