// Lower bounds on the cost of matching surplus modules to vacant cells.
#pragma once

#include <cstdlib>

#include "cell.hpp"

namespace pivotplan {

// The fewest moves that could carry a module by `step`: half the sum of its lengths along two or
// three axes, rounded up. This is a metric.
inline int64_t fewest_moves(const Cells& axes, Cell step) {
    int64_t sum = 1;
    for (Cell axis : axes) sum += std::abs(int64_t(axis.x) * step.x + int64_t(axis.y) * step.y);
    return sum / 2;
}

// The cost of the cheapest matching if about `work` distances suffice to find it, and else a lower
// bound on that cost. The cells must lie within 2^24 of each other in each coordinate.
int64_t matching_bound(const Cells& axes, Cells surplus, Cells vacant, int64_t work);

}  // namespace pivotplan
