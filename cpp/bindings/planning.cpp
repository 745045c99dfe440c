// The lower bound, shortening and scheduling.
#include "casters.hpp"
#include "matching.hpp"
#include "shorten/passes.hpp"
#include "timetable.hpp"
#if __has_include("erosion.hpp")
#include "erosion.hpp"
#include "supply.hpp"
#endif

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
    nb::class_<Itinerary>(module, "Itinerary")
        .def(nb::init<Robot&, const Moves&, const Metric&, const Itinerary::Colours&, int>(), nb::keep_alive<1, 2>(),
             nb::keep_alive<1, 3>())
        .def_prop_ro("trips", &Itinerary::size)
        .def_prop_ro("length", &Itinerary::length)
        .def_ro("work", &Itinerary::work)
        .def("straighten",
             [](Itinerary& plan, int64_t until, nb::handle tell) {
                 Watch watch = watching(tell);
                 straighten(plan, until, watch);
             })
        .def("merge",
             [](Itinerary& plan, int reach, int64_t until, nb::handle tell) {
                 Watch watch = watching(tell);
                 merge(plan, reach, until, watch);
             })
        .def("anneal",
             [](Itinerary& plan, double heat, uint64_t seed, int64_t until, nb::handle tell) {
                 Watch watch = watching(tell);
                 anneal(plan, heat, seed, until, watch);
             })
        .def("save", &Itinerary::save)
        .def("restore", &Itinerary::restore)
        .def("result", &Itinerary::result);
#if __has_include("erosion.hpp")
    nb::class_<Supply>(module, "Supply")
        .def(nb::init<>())
        .def("__contains__", &Supply::has)
        .def("offer", &Supply::offer)
        .def("withdraw", &Supply::withdraw)
        .def("fetch", &Supply::fetch);
    nb::class_<Erosion>(module, "Erosion")
        .def(nb::init<Robot&, const Cells&>(), nb::keep_alive<1, 2>())
        .def_prop_ro("stock", &Erosion::stock)
        .def_rw("horizon", &Erosion::horizon)
        .def_ro("work", &Erosion::work)
        .def("peel", &Erosion::peel)
        .def("loosen", &Erosion::loosen)
        .def("pave", &Erosion::pave)
        .def("release", &Erosion::release)
        .def("recount", &Erosion::recount)
        .def("stir", &Erosion::stir);
#endif
}

}  // namespace pivotplan::KERNEL
