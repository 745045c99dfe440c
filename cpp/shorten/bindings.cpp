// The module pivotplan._shorten. Its stub, _shorten.pyi, has the types; the headers have the contracts.
#include "casters.hpp"
#include "matching.hpp"
#include "passes.hpp"

namespace nb = nanobind;
using namespace pivotplan;

NB_MODULE(_shorten, module) {
    nb::module_::import_("pivotplan._core");
    module.def("matching_bound", &matching_bound);
    nb::class_<Itinerary>(module, "Itinerary")
        .def(nb::init<Robot&, const Moves&, const Cells&, const Itinerary::Colours&, int>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def_prop_ro("trips", &Itinerary::size)
        .def_prop_ro("length", &Itinerary::length)
        .def_ro("work", &Itinerary::work)
        .def("straighten", &straighten)
        .def("merge", &merge)
        .def("anneal", &anneal)
        .def("save", &Itinerary::save)
        .def("restore", &Itinerary::restore)
        .def("result", &Itinerary::result);
}
