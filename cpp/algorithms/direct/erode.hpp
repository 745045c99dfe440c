// Takes one thin side apart from the outside, and stacks its modules in a *depot*: a solid block on a stalk.
//
// The *road* is where a module could come from to the depot's next vacancy. In a thin shape nearly every module
// on it is a cut vertex, so the depot *lends* a few that close a cycle, and takes what that sets free.
#pragma once

#include "ends.hpp"

namespace pivotplan::KERNEL::direct {

// Whether the side lies in the plane, has nothing fixed, and has most of its modules on its surface.
bool is_thin(const Ends& ends, int side);

class Eroder {
public:
    Eroder(Ends& ends, int side, uint64_t seed);

    // Does a little more. False once the depot is full, or erosion has stalled.
    bool step(Watch& watch);

    size_t stock() const { return stock_; }

private:
    struct Errand {
        Cell cell;
        bool is_loan;
    };

    bool harvest(Watch& watch);
    void pave_and_harvest(Watch& watch);
    int peel();
    bool loosen(int trials, int most_loans, int gain);
    void pave(int most);
    void stir();

    void survey();
    bool is_dead_end(int stop) const;
    bool closes_a_cycle(Cell cell) const;
    bool may_lend_to(Cell cell) const { return !reserved_.has(cell); }
    bool may_take(Cell cell) const;
    Cells beside_the_road();
    bool is_stale(Cell site);
    bool imagine_loans(int anchor, Cell site, int loans);
    void imagine_takings(int anchor, size_t most);
    bool gets_away(Cell cell, int anchor);
    bool run(const std::vector<Errand>& errands);

    Ends& ends_;
    const int side_;
    Robot& robot_;
    const Rules& inverse_;
    Random random_;
    Cells depot_;                  // in the order of filling
    CellSet in_depot_, reserved_;  // nothing is lent near the depot
    CellSet paving_;               // lent for a whole round, so that the road goes on
    size_t stock_ = 0, record_ = 0;
    int idle_ = 0;  // rounds since the record
    int horizon_ = 0;  // the road is followed for so many moves
    Flood road_, way_;
    // The road is a tree. A stop's descendants follow it in depth-first order.
    std::vector<int> preorder_, descendants_;
    std::vector<Errand> errands_;
    CellMap<std::pair<uint64_t, int>> tried_;  // a site's surroundings, and the trials since they changed
};

}  // namespace pivotplan::KERNEL::direct
