// The module pivotplan._erode. Its stub, _erode.pyi, has the types; the header has the contracts.
#include "casters.hpp"
#include "erosion.hpp"

namespace nb = nanobind;
using namespace pivotplan;

NB_MODULE(_erode, module) {
    nb::module_::import_("pivotplan._core");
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
}
