// A stretch of a legal plan. Stretches are shortened each on its own, and so on any number of threads.
#pragma once

#include "task.hpp"

namespace pivotplan::KERNEL::direct {

// A trip within a list of moves: one module's run of them, all with one credit.
struct Span {
    size_t first, last;
    uint32_t credit;
};

struct Stretch {
    Modules start;
    Moves moves;
    std::vector<std::pair<uint32_t, size_t>> credits;  // who made the moves: a number and a count for each run

    std::vector<Span> trips() const;

    // Consecutive stretches, of which the first has `first` trips and the others `each`.
    std::vector<Stretch> split(size_t first, size_t each) const;
    void append(const Stretch& later);
    void append(const Stretch& source, Span trip);
    void credit(uint32_t number, size_t count);
};

}  // namespace pivotplan::KERNEL::direct
