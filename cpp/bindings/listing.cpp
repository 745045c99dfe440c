// A robot's legal moves in the forms that its users take them in. Made in Python, these cost ten times the search.
#include <cstring>

#include "casters.hpp"
#include "robot.hpp"

namespace pivotplan::KERNEL {
namespace {

nb::object as_tuple(Cell cell, int dimension) {
    return dimension == 2 ? nb::make_tuple(cell[0], cell[1]) : nb::make_tuple(cell[0], cell[1], cell[2]);
}

// The legal moves, by cell, as named tuples of the class `kind`: from, to, and the item of `turns` for the tag.
nb::list named_moves(const Robot& robot, nb::type_object kind, int dimension, nb::tuple turns) {
    auto* type = reinterpret_cast<PyTypeObject*>(kind.ptr());
    if (!PyType_IsSubtype(type, &PyTuple_Type)) throw nb::type_error("a move must be a tuple");
    Moves found;
    robot.list_moves(robot.grid.cells(), found);
    nb::list named;
    nb::object from;
    for (size_t i = 0; i < found.size(); ++i) {
        const Move move = found[i];
        if (size_t(move.tag()) >= turns.size()) throw nb::index_error("a tag has no turn");
        if (i == 0 || move.from != found[i - 1].from) from = as_tuple(move.from, dimension);
        const nb::tuple fields = nb::make_tuple(from, as_tuple(move.to(), dimension), turns[size_t(move.tag())]);
        // This is `tuple.__new__(kind, fields)`, which spares the call of the class's own Python function.
        PyObject* made = PyTuple_Type.tp_new(type, nb::make_tuple(fields).ptr(), nullptr);
        if (!made) throw nb::python_error();
        named.append(nb::steal(made));
    }
    return named;
}

// `rows` has the cells of some modules, as 32-bit integers. `kinds` has each move from the origin, by tag.
// The answer has a byte for each module and kind: whether that move is legal.
nb::bytes legal_mask(const Robot& robot, nb::bytes rows, int dimension, const Moves& kinds) {
    if (dimension < 2 || dimension > kDimension) throw nb::value_error("no such dimension");
    Cells cells(rows.size() / sizeof(int32_t) / dimension);
    for (size_t i = 0; i < cells.size(); ++i)
        for (int axis = 0; axis < dimension; ++axis)
            std::memcpy(&cells[i][axis], rows.c_str() + (i * dimension + axis) * sizeof(int32_t), sizeof(int32_t));
    Moves found;
    robot.list_moves(cells, found);
    std::string mask(cells.size() * kinds.size(), 0);
    size_t module = 0;
    for (Move move : found) {
        while (cells[module] != move.from) ++module;
        const auto first_of_tag = std::ranges::lower_bound(kinds, move.tag(), {}, &Move::tag);
        const auto kind = std::find(first_of_tag, kinds.end(), Move(Cell{}, move.to() - move.from, move.tag()));
        if (kind != kinds.end()) mask[module * kinds.size() + (kind - kinds.begin())] = 1;
    }
    return nb::bytes(mask.data(), mask.size());
}

}  // namespace

void bind_listing(nb::module_& module) {
    module.def("named_moves", &named_moves);
    module.def("legal_mask", &legal_mask);
}

}  // namespace pivotplan::KERNEL
