// Lower bounds on the distance from a state to either end, in the units of the metric's axes: one move changes
// each by at most the stride.
//
// Each group of modules adds the larger of two sums: the cheapest matching to the end along each axis alone,
// and the way round the fixed modules from each module to the nearest cell of the end.
#pragma once

#include "task.hpp"

namespace pivotplan::KERNEL::search {

using Distances = std::array<int64_t, 2>;  // to the start, to the target

class Estimate {
public:
    // A state's positions along each axis in turn, sorted within each group.
    using Levels = std::vector<int64_t>;

    struct Profile {
        Levels levels;
        std::vector<Distances> detours;  // for each group
        Levels scratch;
    };

    explicit Estimate(const Task& task);

    void describe(const State& state, Profile& profile) const;
    void move(Profile& profile, uint32_t kind, Cell from, Cell to) const;
    Distances operator()(Profile& profile) const;

private:
    struct Chart {
        CellMap<int32_t> distances;
        int32_t beyond = 0;  // for the cells not listed

        int64_t operator()(Cell cell) const {
            const int32_t* found = distances.find(cell);
            return found ? *found : beyond;
        }
    };

    void chart();

    const Task& task_;
    size_t modules_;
    std::vector<size_t> first_;  // where each group begins, and the last ends
    std::array<Levels, 2> ends_;
    int aimed_ = 2;                            // 1 if the targets differ in their cells, so that only the start counts
    std::vector<std::array<Chart, 2>> charts_;  // for each group; none without fixed modules
};

}  // namespace pivotplan::KERNEL::search
