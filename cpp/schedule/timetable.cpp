#include "timetable.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace pivotplan {
namespace {

struct Booking {
    Step since = 0;  // from this step on, the cell is as it is now: settled on, or not
    Step until = 0;  // before this step, that must not change
    Step clear = 0;  // from this step on, no move needs the room
};

void raise(Step& step, Step floor) { step = std::max(step, floor); }

template <typename Visit>
void each_cell(View cells, Cell centre, Visit visit) {
    for (; cells; cells &= cells - 1) {
        int index = std::countr_zero(cells);
        visit(centre + Cell{index % 5 - 2, index / 5 - 2});
    }
}

class Booker {
public:
    Booker(const Rules& rules, const Cells& start) : rules_(rules), settled_(rules.ring(), start) {}

    Step book(Move move, bool departs, bool arrives) {
        Step step = departs ? lift(move.from) : last_step_ + 1;
        const Rule* rule = rules_.match(move, settled_.view(move.from));
        if (!rule) throw std::invalid_argument("a move is no legal pivot");
        View room = rule->empty | bit({0, 0});
        each_cell(room, move.from, [&](Cell cell) { raise(step, table_[cell].clear); });
        each_cell(rule->full, move.from, [&](Cell cell) { raise(step, table_[cell].since); });
        if (arrives) raise(step, table_[move.to()].until);

        each_cell(room, move.from, [&](Cell cell) { table_[cell].clear = step + 1; });
        each_cell(rule->full, move.from, [&](Cell cell) { raise(table_[cell].until, step + 1); });
        if (departs) {
            for (Cell cell : witness_) raise(table_[cell].until, step);
            table_[move.from].since = step;
        } else if (step > last_step_ + 1) {  // while it waits, it hangs on what it landed on
            each_cell(last_supports_, last_from_, [&](Cell cell) { raise(table_[cell].until, step); });
        }
        if (arrives) {
            settled_.add(move.to());
            table_[move.to()].since = step + 1;
        }
        last_from_ = move.from, last_supports_ = rule->full;
        return last_step_ = step;
    }

private:
    // Unsettles a module, and returns the first step in which the backbone can spare it.
    Step lift(Cell cell) {
        if (!settled_.has(cell)) throw std::invalid_argument("a move starts on an empty cell");
        settled_.discard(cell);
        find_witness(cell);
        Step step = table_[cell].until;
        for (Cell other : witness_) raise(step, table_[other].since);
        return step;
    }

    // The cells that prove `cell` to be no cut vertex: its neighbours, full or empty, and paths that
    // join the full ones. As in Grid::is_cut, the paths go round every face at `cell` but the longest.
    void find_witness(Cell cell) {
        struct Walker {
            Cell at;
            int back, home;
            Cells path;
        };
        const Cells& ring = rules_.ring();
        const int sides = int(ring.size());
        auto opposite = [&](int side) { return (side + sides / 2) % sides; };
        std::vector<Walker> walkers;
        witness_.clear();
        for (int side = 0; side < sides; ++side) {
            Cell near = cell + ring[side];
            witness_.push_back(near);
            if (!settled_.has(near)) continue;
            int next = (side + 1) % sides;
            if (settled_.has(cell + ring[next])) {
                if (sides == 6) continue;
                if (Cell corner = near + ring[next]; settled_.has(corner)) {
                    witness_.push_back(corner);
                    continue;
                }
            }
            while (!settled_.has(cell + ring[next])) next = (next + 1) % sides;
            walkers.push_back({near, opposite(side), next, {}});
        }
        for (size_t i = 0; walkers.size() > 1; i = (i + 1) % walkers.size()) {
            Walker& walker = walkers[i];
            int side = walker.back;
            do side = (side ? side : sides) - 1;
            while (walker.at + ring[side] != cell && !settled_.has(walker.at + ring[side]));
            walker.at = walker.at + ring[side];
            walker.back = opposite(side);
            if (walker.at != cell) {
                walker.path.push_back(walker.at);
                continue;
            }
            if (walker.back != walker.home) throw std::invalid_argument("a move breaks the backbone");
            witness_.insert(witness_.end(), walker.path.begin(), walker.path.end());
            walkers.erase(walkers.begin() + i);
        }
    }

    const Rules& rules_;
    Grid settled_;  // after the moves booked so far, made one at a time
    CellMap<Booking> table_;
    Cells witness_;
    Step last_step_ = 0;
    Cell last_from_;
    View last_supports_ = 0;
};

}  // namespace

std::vector<Step> timetable(const Rules& rules, const Cells& start, const Moves& moves,
                            const std::function<void(size_t)>& tell) {
    Booker booker(rules, start);
    std::vector<Step> steps(moves.size());
    auto starts_trip = [&](size_t i) { return i == 0 || i == moves.size() || moves[i].from != moves[i - 1].to(); };
    for (size_t i = 0; i < moves.size(); ++i) {
        if (i % (1 << 15) == 0) tell(i);
        steps[i] = booker.book(moves[i], starts_trip(i), starts_trip(i + 1));
    }
    return steps;
}

}  // namespace pivotplan
