// Builds a first plan: transfers where they get on, and else digs and melting by turns. docs/direct.md has the method.
#pragma once

#include <optional>

#include "dig.hpp"
#include "erode.hpp"
#include "melt.hpp"
#include "transfer.hpp"

namespace pivotplan::KERNEL::direct {

// A frugal lane digs only where that is cheap. A bold one digs deep at once, and a drastic one first erodes.
enum class Temper { kFrugal, kBold, kDrastic };

class Builder {
public:
    // The side `first` makes the first transfer, by the tactic.
    Builder(const Task& task, uint64_t seed, Temper temper, int first, Tactic tactic);

    // Goes on until the ends meet, which it says, or until `work()` has reached `until`.
    // `watch` hears how many modules are still stray.
    bool advance(int64_t until, Watch& watch);

    int64_t work() const { return ends_.work; }
    size_t strays() const { return ends_.pairs().size(); }
    bool too_long() const { return ends_.too_long(); }
    // The cells that strays left in the first transfer, in order: a good peeling for one the other way.
    const Cells& departures() const { return departures_; }

    // The plan, once the ends have met. This uses up the builder.
    Moves take_plan();
    // Before that: moves from the start that put many modules right.
    Moves nearest(Watch& watch) const;

    const Ends& ends() const { return ends_; }

    const Temper temper;

private:
    void erode(Watch& watch);
    Cells transfer_both(Watch& watch);
    void excavate(Watch& watch);

    Ends ends_;
    Random random_;
    Melter melter_;
    Digger digger_;
    const int first_;
    Tactic tactic_;
    Cells departures_;
    bool transferred_ = false;

    std::vector<int> thin_sides_;  // that are still to be eroded
    std::optional<Eroder> eroder_;
    int sites_ = 0;  // tried for the depot, with a large one counting as many

    int64_t price_;          // the most that a dig may cost; see `excavate`
    int64_t next_dig_ = 0;   // the work at which one is due
    int failed_digs_ = 0;    // in a row
};

}  // namespace pivotplan::KERNEL::direct
