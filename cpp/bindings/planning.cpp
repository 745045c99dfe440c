// The lower bound, scheduling and traffic.
#include "casters.hpp"
#include "matching.hpp"
#include "parallel/timetable.hpp"
#include "parallel/traffic.hpp"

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
    nb::class_<Traffic>(module, "Traffic")
        .def(nb::init<Robot&>(), nb::keep_alive<1, 2>())
        .def(
            "serve",
            [](Traffic& traffic, const Traffic::Stops& sources, const Traffic::Stops& sinks, int window) {
                Watch watch;
                return traffic.serve(sources, sinks, window, watch);
            },
            nb::call_guard<nb::gil_scoped_release>())
        .def("retrace",
             [](Traffic& traffic, const Moves& moves, nb::handle tell) {
                 Watch watch = watching(tell);
                 traffic.retrace(moves, watch);
             });
}

}  // namespace pivotplan::KERNEL
