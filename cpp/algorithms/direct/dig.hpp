// Lays buried strays open: both sides carry what covers them to the same cells, well away from all strays.
#pragma once

#include "dump.hpp"

namespace pivotplan::KERNEL::direct {

// How the strays of both sides lie.
struct Survey {
    explicit Survey(Ends& ends);

    Cells strays;
    Shadow shadow;
    Clearings clearings;
    Cells buried;
};

class Digger {
public:
    Digger(Ends& ends, uint64_t seed) : ends_(ends), random_(seed), pole_(ends.far_away(random_)) {}

    // Digs for a few of the strays, chosen at random. The sides must be as they were surveyed.
    void dig(const Survey& survey, Watch& watch);

private:
    Cells choose_goals(const Cells& strays);
    Cover choose_cover(const Cells& goals, const Survey& survey, Watch& watch);
    void relieve(const Cells& strays, const Survey& survey);

    Ends& ends_;
    Random random_;
    const Cell pole_;     // the work begins furthest from here
    CellMap<int> tries_;  // how often a stray on the cell has been dug for
};

}  // namespace pivotplan::KERNEL::direct
