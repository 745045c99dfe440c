// Books trips by the routes that arrive first, given the trips booked before. So a route that is crowded loses
// to a longer one that is free.
#pragma once

#include "booker.hpp"

namespace pivotplan::KERNEL {

class Traffic {
public:
    // A cell, and by how many steps a trip from or to it is preferred.
    using Stops = std::vector<std::pair<Cell, int>>;
    using Trips = std::vector<std::pair<Cell, Cell>>;

    // The robot makes the trips, and records their moves.
    explicit Traffic(Robot& robot) : robot_(robot), booker_(robot) {}

    // One search from all sources, and then as many trips to sinks as keep apart and arrive within `window`
    // steps of the first. There is none only if the search finds no route that holds.
    Trips serve(const Stops& sources, const Stops& sinks, int window, Watch& watch);

    // Makes the trips of a legal plan in their order, each by the best route that is not much longer.
    // Once `watch` says to stop, they keep their routes.
    void retrace(const Moves& moves, Watch& watch);

private:
    struct Visit {
        Cell cell;
        Move move;       // that led here
        int32_t before;  // the visit that it led from, or -1 at a source
        Cell source;
        int32_t length;
        int32_t bonus;
        Step step;  // the first in which the module could move on
    };
    using Ranked = std::pair<int64_t, int32_t>;  // a price and a visit

    std::vector<Ranked> search(const Stops& sources, const Stops& sinks, int window, int longest, Watch& watch);
    void expand(int32_t index);
    void push(const Visit& visit);
    Moves route_to(int32_t index) const;
    bool holds(const Moves& route);
    void book(const Moves& route, Watch& watch);

    Robot& robot_;
    Booker booker_;
    std::vector<Visit> visits_;
    std::vector<Ranked> heap_;
    Marks closed_, goals_, taken_;
};

}  // namespace pivotplan::KERNEL
