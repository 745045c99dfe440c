// Takes a tangled shape apart from the outside, and stacks its modules in a depot.
//
// The road is what a phantom module reaches from the depot's next vacancy. Moves are reversible, so the
// depot can lend a module to any cell of the road, and take any that can get onto it. A trial only imagines
// such loans and takings, on a short stretch of road. The robot makes the trips of a trial that gains.
#pragma once

#include <random>

#include "robot.hpp"

namespace pivotplan::planar {

class Erosion {
public:
    // `depot` lists empty cells in the order of filling. The robot must outlive this.
    Erosion(Robot& robot, const Cells& depot);

    // The modules in the depot.
    size_t stock() const { return stock_; }

    // Takes up to `most` modules that are free to come, the farthest along the road first. Returns how many.
    int peel(int most);

    // Tries to lend up to `loans` modules so that others come free within `span` moves of them. It makes the
    // first of its `trials` that adds `gain` to the stock, or one less while it draws the shape inwards.
    bool loosen(int trials, int loans, int span, int gain);

    // Lends up to `most` modules to where the road ends, so that it goes on. Returns how many.
    int pave(int most);

    // Lets the paving be taken again.
    void release();

    // To be called after the robot has taken moves back.
    void recount();

    // Moves some module near the road to some cell that it can reach.
    bool stir();

    int horizon = 1 << 28;  // the road is followed for so many moves
    int64_t work = 0;       // cells searched

private:
    struct Stop {
        Cell cell;
        int previous, far;
        bool dead_end = false;
    };
    struct Errand {
        Cell cell;
        bool is_loan;
    };
    using Road = std::vector<Stop>;

    bool roll(Road& road, const Cells& firsts, int most, const Cells& goals = {});
    void survey();
    Cells beside(const Road& road, bool widely);
    bool has_room(Cell cell) const;
    void drop_cut_vertices(Cells& modules, Cell outside);
    bool may_pave(Cell cell) const { return !reserved_.view(cell) && cell != depot_[0] && cell != depot_[1]; }
    bool closes_a_cycle(Cell cell) const;
    template <typename Visit>
    void each_module(Cell centre, View among, Visit visit) const;

    bool is_stale(Cell site);
    void find_entries(int site, int span);
    bool imagine_loans(Cell site, int loans, int span);
    void imagine_takings(int span, int most);
    void forget();
    bool run_errands();
    int64_t height(Cell cell) const;
    size_t below(size_t bound) { return random_() % bound; }

    Robot& robot_;
    const Cells depot_;
    const CellSet in_depot_, reserved_;  // nothing is lent within sight of a reserved cell
    CellSet paving_;
    Cells halo_, entries_;
    size_t stock_ = 0;
    Road road_, stretch_, way_;
    std::vector<Errand> errands_;
    CellMap<uint64_t> seen_in_;  // the last search that saw each cell
    CellMap<std::pair<View, size_t>> tried_;
    uint64_t searches_ = 0;
    std::mt19937 random_;  // its sequence, unlike the distributions', is the same everywhere
};

}  // namespace pivotplan::planar
