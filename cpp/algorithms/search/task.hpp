// What a search is asked.
#pragma once

#include "metric.hpp"
#include "moves.hpp"
#include "rules.hpp"

namespace pivotplan::KERNEL::search {

// A module that may move. Modules of one kind are interchangeable.
struct Module {
    Cell cell;
    uint32_t kind = 0;

    auto operator<=>(const Module&) const = default;
};

// A configuration without its fixed modules, sorted.
using State = std::vector<Module>;

struct Step {
    uint32_t module;
    Move move;
};

struct Task {
    std::array<Rules, 2> rules;  // those that lead away from the start, and their inverses, from the target
    Cells fixed, blocked;
    Painting fixed_paints;
    State start;
    std::vector<State> targets;    // any of them will do
    Metric metric;
    std::vector<Paint> paints;     // for each kind
    std::vector<uint32_t> groups;  // for each kind; the estimates tell only groups apart
    bool sliding;                  // any translation of a target will do; nothing is fixed
    bool one_sided;                // search from the start alone; kind 0 in a target then stands for any

    // Whether translations of a state are the same state.
    bool floating() const { return sliding && blocked.empty(); }
};

// Moves module `index` to `to`, and keeps the state sorted.
inline void relocate(State& state, size_t index, Cell to) {
    Module moved{to, state[index].kind};
    for (; index > 0 && to < state[index - 1].cell; --index) state[index] = state[index - 1];
    for (; index + 1 < state.size() && state[index + 1].cell < to; ++index) state[index] = state[index + 1];
    state[index] = moved;
}

}  // namespace pivotplan::KERNEL::search
