// The lower bound and scheduling.
#include "casters.hpp"
#include "matching.hpp"
#include "timetable.hpp"

namespace pivotplan::KERNEL {

void bind_planning(nb::module_& module) {
    module.def("matching_bound", [](const Metric& metric, Cells surplus, Cells vacant, int64_t work, nb::handle tell) {
        Watch watch = watching(tell);
        return matching_bound(metric, std::move(surplus), std::move(vacant), work, watch);
    });
    module.def("schedule", [](Robot& start, const Moves& moves, nb::handle tell) {
        Watch watch = watching(tell);
        Timetable result = timetable(start, moves, watch);
        return std::pair(std::move(result.moves), std::move(result.sizes));
    });
}

}  // namespace pivotplan::KERNEL
