// The extension pivotplan._core. Its stub, _core.pyi, has the types; the headers have the contracts.
// Each kernel is a submodule, and both have the same names.
#include <nanobind/nanobind.h>

namespace pivotplan {
namespace planar {
void bind(nanobind::module_ module);
}
namespace spatial {
void bind(nanobind::module_ module);
}
}  // namespace pivotplan

NB_MODULE(_core, module) {
    nanobind::set_leak_warnings(false);  // cached tables live until the interpreter exits
    nanobind::module_ planar = module.def_submodule("planar");
    pivotplan::planar::bind(planar);
    pivotplan::spatial::bind(module.def_submodule("spatial"));
    // For annotations, and for the code that serves only the paper's models.
    for (const char* name : {"Grid", "Moves", "Robot"}) module.attr(name) = planar.attr(name);
}
