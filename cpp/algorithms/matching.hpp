// Lower bounds on the cost of matching surplus modules to vacant cells.
#pragma once

#include "metric.hpp"
#include "watch.hpp"

namespace pivotplan::KERNEL {

// The cost of the cheapest matching if about `work` distances suffice to find it, and else a lower
// bound on that cost; likewise if `watch` says to stop. The cells must lie within 2^24 of each other in each
// coordinate.
int64_t matching_bound(const Metric& metric, Cells surplus, Cells vacant, int64_t work, Watch& watch);

}  // namespace pivotplan::KERNEL
