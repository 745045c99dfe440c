// A legal plan as a list of trips, and the one way to change it: an edit, which is replayed first.
//
// A trip is one module's run of moves. Its moves lie in the original plan or, once it is re-routed, in
// a store of new ones, so the plan is never copied. The list is split at a cursor, and the grid shows
// the robot at that moment; an edit therefore costs its own stretch of the plan, whatever the whole.
#pragma once

#include <span>

#include "metric.hpp"
#include "robot.hpp"

namespace pivotplan::KERNEL {

struct Trip {
    Cell from, to;
    uint32_t colour = 0;  // modules of one colour are interchangeable
    uint32_t origin = 0;  // the original move whose run it is credited to
    uint32_t first = 0, length = 0;
    Cell low{}, high{};  // the corners of a box round its cells
};

// Drops some trips and adds others, with the same net effect.
struct Edit {
    struct Addition {
        int before;
        Trip trip;  // still without moves
    };
    std::vector<int> dropped;
    std::vector<Addition> added;  // in order
};

class Itinerary {
public:
    using Colours = std::vector<std::pair<Cell, uint32_t>>;

    // Leaves out each stretch that comes back to a configuration. `start` and `moves` must outlive this.
    // The moves after the first `most_trips` trips stay as they are, which bounds the memory.
    Itinerary(Robot& start, const Moves& moves, const Metric& metric, const Colours& colours, int most_trips);

    int size() const { return int(past_.size() + future_.size()); }
    const Trip& operator[](int i) const { return size_t(i) < past_.size() ? past_[i] : future_[size() - 1 - i]; }
    std::span<const Move> path(const Trip& trip) const;
    int64_t length() const { return length_; }
    bool coloured() const { return coloured_; }

    // The robot just before trip `i`.
    const Robot& seek(int i);

    // Gives trip `i` a shortest route.
    void straighten(int i);

    // Makes the edit if the plan stays legal and grows by at most `slack` moves. Trips that pass a
    // changed cell are re-routed. If one of the kept trips is to blame for a refusal, it is `obstacle`.
    bool attempt(const Edit& edit, int64_t slack);
    int obstacle = -1;

    void save();
    void restore();

    // The moves, and the runs that they fall in as (number, moves), given where the original's runs end.
    std::pair<Moves, std::vector<std::pair<size_t, size_t>>> result(const std::vector<size_t>& run_ends) const;

    int64_t work = 0;  // cells searched or walked, and trips replayed

private:
    struct Arrival {
        Move move;
        int previous, depth;
    };

    void cut_loops(const Colours& colours, int most_trips);
    void measure();
    void frame(Trip& trip) const;
    bool passes(const Trip& trip, const Cells& cells);
    bool may_leave(Cell cell);
    bool route(Trip& trip, int64_t most);
    void shift(Cell from, Cell to) { robot_.grid.shift(from, to); }
    void collect_garbage();

    Robot& robot_;
    const Moves& original_;
    const Metric metric_;
    const bool coloured_;
    uint32_t tail_ = 0;  // the first original move that is in no trip
    Moves store_;
    std::vector<Trip> past_, future_;  // the next trip is the last of `future_`
    std::vector<Trip> saved_, draft_;
    std::vector<Arrival> arrivals_;
    Marks seen_;
    Cells changed_;
    int64_t length_ = 0;
    size_t store_limit_ = 1 << 16;
};

}  // namespace pivotplan::KERNEL
