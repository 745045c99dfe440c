// Both sides are peeled in imagination, from near the strays, until these have come off. Each lift *needs* the
// earlier ones that made room for it. Only those that a stray needs in the end are kept: in a solid, a wedge.
#include "cover.hpp"

#include <queue>

namespace pivotplan::KERNEL::direct {
namespace {

constexpr int kNoLift = -1;
constexpr int kAlone = 35;  // steps; a lift that parts twins is a last resort, and counts as so much further off

// The *road* of a side is the cells from which a module could get to a clearing.
class Quarry {
public:
    Quarry(Ends& ends, const Cells& goals, const Clearings& clearings, const Approach& approach, bool strays_only)
        : ends_(ends), grids_{ends.robots[0].grid, ends.robots[1].grid}, goals_(goals), approach_(approach),
          strays_only_(strays_only) {
        ends.work += kOverhead;
        if (!strays_only) measure_depths(goals);
        for (int side : {0, 1}) pave(side, clearings[side], kNoLift);
    }

    void peel(size_t most_lifts) {
        while (!queue_.empty() && goals_.size() && lifts_.size() < most_lifts) {
            const auto [rank, alone, cell] = queue_.top();
            queue_.pop();
            queued_[alone].discard(cell);
            Sides held{}, loose{};
            for (int side : {0, 1}) {
                held[side] = grids_[side].has(cell);
                loose[side] = held[side] && is_open(side, cell) && !is_cut(side, cell);
            }
            if (loose == Sides{}) continue;
            if (loose == held || alone) lift(cell, loose);
            else enqueue(cell, true);
        }
    }

    bool is_unreached(Cell goal) const { return goals_.has(goal); }

    // The cover of the goals that were reached first, as many of them as gains most.
    Cover best_cover() const {
        Cover cover;
        std::vector<bool> needed(lifts_.size());
        size_t best = 0;
        int64_t gain = 0;
        for (size_t count = 1; count <= reached_by_.size(); ++count) {
            gain += approach_.worth + 1 - require(reached_by_[count - 1], needed);
            if (gain > cover.gain) std::tie(cover.gain, best) = std::pair(gain, count);
        }
        needed.assign(lifts_.size(), false);
        for (size_t i = 0; i < best; ++i) require(reached_by_[i], needed);

        // A stray that covers only strays can wait for a vacancy.
        std::vector<bool> in_the_way(lifts_.size());
        for (int i = 0; i < int(lifts_.size()); ++i) {
            const Ends::Site& site = ends_.site(lifts_[i].part.cell);
            if (needed[i] && site.kinds[0] && site.kinds[1]) require(i, in_the_way);
        }
        for (size_t i = 0; i < lifts_.size(); ++i)
            if (needed[i]) (in_the_way[i] ? cover.modules : cover.strays).push_back(lifts_[i].part);
        return cover;
    }

private:
    struct Lift {
        Cover::Part part;
        std::vector<int> needs;
    };
    using Entry = std::tuple<int64_t, bool, Cell>;  // a rank, whether one side may lift alone, and the cell

    void measure_depths(Cells queue) {
        for (Cell cell : queue) depths_[cell] = 0;
        for (size_t next = 0; next < queue.size(); ++next)
            for (Cell step : grids_[0].ring()) {
                const Cell near = queue[next] + step;
                const bool full = grids_[0].has(near) || grids_[1].has(near);
                if (full && depths_.insert(near, *depths_.find(queue[next]) + 1)) queue.push_back(near);
            }
        ends_.work += 4 * int64_t(queue.size());
    }

    // Extends a side's road from some of its cells, as far as a module could come from.
    void pave(int side, Cells cells, int opener) {
        for (size_t next = 0; next < cells.size(); ++next) {
            const Cell cell = cells[next];
            roads_[side].insert(cell, opener);
            ends_.task.rules[!side]->each_fitting(grids_[side], cell, 0, [&](const Rule& rule) {
                const Cell to = cell + rule.to;
                if (ends_.robots[side].may_land(to) && roads_[side].insert(to, opener)) cells.push_back(to);
            });
            // A stray that holds its side together cannot go, but it is enough that the other side can come.
            if (goals_.has(cell) && !ends_.kind(side, cell) && grids_[!side].has(cell) && is_cut(!side, cell))
                reach(cell, *roads_[side].find(cell));
            for (Cell offset : ends_.sight())
                if (const Cell near = cell + offset;
                    grids_[side].has(near) && !queued_[0].has(near) && is_open(side, near))
                    enqueue(near, false);
        }
        ends_.work += int64_t(cells.size() * ends_.sight().size()) / 2;
    }

    // A rule that takes the module onto its side's road, where that has been open longest.
    const Rule* way_out(int side, Cell cell) const {
        const Rule* best = nullptr;
        int earliest = INT32_MAX;
        ends_.task.rules[side]->each_fitting(grids_[side], cell, grids_[side].paint(cell), [&](const Rule& rule) {
            if (const int* opener = roads_[side].find(cell + rule.to); opener && *opener < earliest) {
                earliest = *opener;
                best = &rule;
            }
        });
        return best;
    }

    // Whether the other side can be hoped to fill a goal's cell by a shift: it lies in a face of the road.
    bool may_shift(int side, Cell cell) const {
        const Grid& grid = grids_[side];
        if (!approach_.by_shifts || !goals_.has(cell) || ends_.kind(!side, cell)) return false;
        auto on_the_road = [&](Cell step) { return roads_[side].find(cell + step) != nullptr; };
        return 4 * grid.degree(cell) <= 3 * int(grid.ring().size()) && std::ranges::any_of(grid.ring(), on_the_road);
    }

    bool is_open(int side, Cell cell) const { return way_out(side, cell) || may_shift(side, cell); }

    bool is_cut(int side, Cell cell) {
        const CutTest test = grids_[side].test_cut(cell);
        ends_.work += 1 + test.steps / 3;
        return test.answer == CutTest::kCut || grids_[side].size() <= 2;
    }

    void enqueue(Cell cell, bool alone) {
        if (queued_[alone].has(cell) || ends_.robots[0].fixed.has(cell)) return;
        if (strays_only_ && grids_[0].has(cell) && grids_[1].has(cell)) return;
        queued_[alone].add(cell);
        const int64_t tilt = int64_t(ends_.distance(cell, approach_.pole)) / 5;
        const int64_t rank = 16 * int64_t(depths_[cell] + alone * kAlone) + tilt;
        queue_.emplace(goals_.has(cell) && !alone ? INT64_MIN : rank, alone, cell);
    }

    void lift(Cell cell, Sides sides) {
        const int number = int(lifts_.size());
        std::vector<int> needs;
        for (int side : {0, 1}) {
            if (!sides[side]) continue;
            auto need = [&](Cell offset) {
                if (const int* earlier = numbers_[side].find(cell + offset)) needs.push_back(*earlier);
            };
            if (const Rule* rule = way_out(side, cell)) {
                std::ranges::for_each(rule->swept, need);
                needs.push_back(*roads_[side].find(cell + rule->to));
            }
            std::ranges::for_each(grids_[side].ring(), need);  // they may have hung on this module
            grids_[side].discard(cell);
            numbers_[side][cell] = number;
        }
        lifts_.push_back({{cell, sides}, std::move(needs)});
        if (goals_.has(cell)) reach(cell, number);
        for (int side : {0, 1}) {
            if (!sides[side]) continue;
            Cells changed{cell};
            for (Cell offset : ends_.sight())
                if (const Cell near = cell + offset; roads_[side].find(near) && grids_[side].degree(near))
                    changed.push_back(near);
            pave(side, std::move(changed), number);
        }
    }

    void reach(Cell goal, int lift) {
        goals_.discard(goal);
        reached_by_.push_back(lift);
    }

    // Marks a lift and all that it needs, and counts the new marks.
    int64_t require(int first, std::vector<bool>& marks) const {
        int64_t count = 0;
        for (std::vector<int> stack{first}; !stack.empty();) {
            const int number = stack.back();
            stack.pop_back();
            if (number == kNoLift || marks[number]) continue;
            marks[number] = true;
            ++count;
            stack.insert(stack.end(), lifts_[number].needs.begin(), lifts_[number].needs.end());
        }
        return count;
    }

    Ends& ends_;
    std::array<Grid, 2> grids_;
    CellSet goals_;  // that are not yet reached
    const Approach approach_;
    const bool strays_only_;
    CellMap<int32_t> depths_;            // steps through the robot from a goal
    std::array<CellMap<int>, 2> roads_;  // with the lift that opened each cell
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
    std::array<CellSet, 2> queued_;  // by whether one side may lift alone
    std::vector<Lift> lifts_;
    std::array<CellMap<int>, 2> numbers_;  // of the lifts, by side
    std::vector<int> reached_by_;          // for each goal that is reached, the lift that did it
};

}  // namespace

Cells buried(Ends& ends, const Cells& strays, const Clearings& clearings) {
    Quarry quarry(ends, strays, clearings, {0, strays[0], false}, true);
    quarry.peel(SIZE_MAX);
    Cells left;
    std::ranges::copy_if(strays, std::back_inserter(left), [&](Cell cell) { return quarry.is_unreached(cell); });
    return left;
}

Cover cover_of(Ends& ends, const Cells& strays, const Clearings& clearings, const Approach& approach) {
    Quarry quarry(ends, strays, clearings, approach, false);
    quarry.peel(3 * size_t(approach.worth) * strays.size() + 100);  // most lifts prove needless, but hardly more
    return quarry.best_cover();
}

}  // namespace pivotplan::KERNEL::direct
