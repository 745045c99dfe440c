// The module pivotplan._explore. Its stub, _explore.pyi, has the types; explorer.hpp has the contracts.
#include "casters.hpp"
#include "explorer.hpp"

namespace nb = nanobind;
using namespace pivotplan;

NB_MODULE(_explore, module) {
    nb::module_::import_("pivotplan._core");
    nb::class_<Explorer>(module, "Explorer")
        .def(nb::init<const Rules&, const Cells&, const std::vector<Content>&, const Cells&, const Cells&,
                      const Cells&, bool>())
        .def("aim", &Explorer::aim)
        .def("run",
             [](Explorer& explorer, size_t limit, size_t bytes, const std::function<void(size_t)>& tell) {
                 return int(explorer.run(limit, bytes, [&] {
                     if (PyErr_CheckSignals()) throw nb::python_error();
                     tell(explorer.size());
                 }));
             })
        .def("__len__", &Explorer::size)
        .def("expanded", &Explorer::expanded)
        .def("stopped", &Explorer::stopped)
        .def("difference", &Explorer::difference)
        .def("path", &Explorer::path)
        .def("edges", &Explorer::edges)
        .def("movers", &Explorer::movers);
}
