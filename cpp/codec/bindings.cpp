// The module pivotplan._codec. Its stub, _codec.pyi, has the types; codec.hpp has the contracts.
#include "casters.hpp"
#include "codec.hpp"

namespace nb = nanobind;
using namespace pivotplan;

NB_MODULE(_codec, module) {
    nb::module_::import_("pivotplan._core");
    module.def("encode", [](const Moves& moves, size_t first, size_t last) {
        std::string bytes = encode(moves, first, last);
        return nb::bytes(bytes.data(), bytes.size());
    });
    module.def("decode", [](nb::bytes bytes, Moves& moves, size_t total) {
        moves.reserve(total);  // address space only: a page is spent when a move reaches it
        decode({bytes.c_str(), bytes.size()}, moves, total);
    });
}
