// The strays of one side that may be sent to a vacancy, each with a bonus.
#pragma once

#include <optional>

#include "ends.hpp"

namespace pivotplan::KERNEL::direct {

class Supply {
public:
    Supply(Ends& ends, int side) : ends_(ends), side_(side) {}

    // A bonus is in sixteenths of a move.
    void offer(Cell cell, int64_t bonus);
    bool has(Cell cell) const { return members_.has(cell); }
    void withdraw(Cell cell) { members_.discard(cell); }
    bool empty() const { return !members_.size(); }

    // Brings the member whose trip less its bonus is the shortest, and returns the cell that it left.
    // With kNothing, any kind will do.
    std::optional<Cell> fetch(Cell vacancy, Kind kind);

private:
    struct Candidate {
        int64_t cost;
        int32_t moves;
        Cell cell;

        auto operator<=>(const Candidate&) const = default;
    };

    void find_candidates(Cell vacancy, Kind kind, bool all);
    bool send(Cell cell, Cell vacancy, int64_t most);

    Ends& ends_;
    const int side_;
    CellSet members_;
    CellMap<int64_t> bonuses_;
    CellMap<int> held_with_;  // a cut vertex, with its degree when it was last found to be one
    std::vector<std::pair<int64_t, Cell>> by_bonus_;  // a heap, in which some have left
    std::vector<Candidate> candidates_;
    Flood flood_;
    Marks seen_;
};

}  // namespace pivotplan::KERNEL::direct
