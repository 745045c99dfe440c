// A robot's legal moves in the forms that its users take them in. Made in Python, they cost more than the search.
#include <cstring>
#include <utility>

#include "casters.hpp"
#include "robot.hpp"

namespace pivotplan::KERNEL {
namespace {

nb::object as_tuple(Cell cell, int dimension) {
    return dimension == 2 ? nb::make_tuple(cell[0], cell[1]) : nb::make_tuple(cell[0], cell[1], cell[2]);
}

// Lists legal moves as named tuples of the class `kind`: from, to, and the item of `turns` for the tag.
// One move leaves most of the others legal, so the tuples of the last list are used again.
class Lister {
public:
    Lister(nb::type_object kind, int dimension, nb::tuple turns) : kind_(kind), dimension_(dimension), turns_(turns) {
        if (!PyType_IsSubtype(type(), &PyTuple_Type)) throw nb::type_error("a move must be a tuple");
        if (dimension < 2 || dimension > kDimension) throw nb::value_error("no such dimension");
    }

    // In the order of their cells.
    nb::list legal_moves(const Robot& robot) {
        Moves found;
        robot.list_moves(robot.grid.cells(), found);
        // Taken out, since making a tuple may run the collector, and with it another thread.
        std::vector<Named> old = std::exchange(last_, {}), fresh;
        fresh.reserve(found.size());
        nb::list listed;
        auto first = old.begin();  // of the old moves, the first from this cell or a later one
        for (Move move : found) {
            while (first != old.end() && first->move.from < move.from) ++first;
            auto same = first;
            while (same != old.end() && same->move.from == move.from && same->move != move) ++same;
            const bool known = same != old.end() && same->move == move;
            fresh.push_back({move, known ? same->tuple : named(move)});
            listed.append(fresh.back().tuple);
        }
        last_ = std::move(fresh);
        return listed;
    }

private:
    struct Named {
        Move move;
        nb::object tuple;
    };

    PyTypeObject* type() const { return reinterpret_cast<PyTypeObject*>(kind_.ptr()); }

    // This is `tuple.__new__(kind, fields)`, which spares the call of the class's own Python function.
    nb::object named(Move move) const {
        const size_t tag = move.tag();
        if (tag >= turns_.size()) throw nb::index_error("a tag has no turn");
        const nb::tuple fields =
            nb::make_tuple(as_tuple(move.from, dimension_), as_tuple(move.to(), dimension_), turns_[tag]);
        PyObject* made = PyTuple_Type.tp_new(type(), nb::make_tuple(fields).ptr(), nullptr);
        if (!made) throw nb::python_error();
        return nb::steal(made);
    }

    nb::type_object kind_;
    int dimension_;
    nb::tuple turns_;
    std::vector<Named> last_;
};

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
    nb::class_<Lister>(module, "Lister")
        .def(nb::init<nb::type_object, int, nb::tuple>())
        .def("legal_moves", &Lister::legal_moves);
    module.def("legal_mask", &legal_mask);
}

}  // namespace pivotplan::KERNEL
