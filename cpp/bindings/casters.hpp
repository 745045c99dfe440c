// How values cross to Python. A cell is a tuple, to which the spatial kernel adds z = 0 if it has none.
// A move is (from, to, tag), and a Watch is a function of the work done that may answer True, to stop.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "metric.hpp"
#include "moves.hpp"

namespace nb = nanobind;

namespace pivotplan::KERNEL {

void bind_listing(nb::module_& module);
void bind_search(nb::module_& module);
void bind_planning(nb::module_& module);
void bind_direct(nb::module_& module);

// `tell` may be None, and must outlive the watch. Either way, signals are handled whenever the watch asks.
inline Watch watching(nb::handle tell) {
    return Watch([tell](int64_t done) {
        nb::gil_scoped_acquire locked;
        if (PyErr_CheckSignals()) throw nb::python_error();
        return !tell.is_none() && tell(done).is(nb::bool_(true));
    });
}

}  // namespace pivotplan::KERNEL

namespace nanobind::detail {

template <>
struct type_caster<pivotplan::KERNEL::Cell> {
    NB_TYPE_CASTER(pivotplan::KERNEL::Cell, const_name("tuple[int, ...]"))

    bool from_python(handle source, uint8_t, cleanup_list*) noexcept {
        if (!PyTuple_Check(source.ptr())) return false;
        const Py_ssize_t size = PyTuple_GET_SIZE(source.ptr());
        if (size < 2 || size > pivotplan::KERNEL::kDimension) return false;
        value = {};
        for (int axis = 0; axis < size; ++axis)
            if (!try_cast(handle(PyTuple_GET_ITEM(source.ptr(), axis)), value[axis])) return false;
        return true;
    }
    static handle from_cpp(Value cell, rv_policy, cleanup_list*) noexcept {
        if (pivotplan::KERNEL::kDimension == 2) return make_tuple(cell[0], cell[1]).release();
        return make_tuple(cell[0], cell[1], cell[2]).release();
    }
};

template <>
struct type_caster<pivotplan::KERNEL::Move> {
    NB_TYPE_CASTER(pivotplan::KERNEL::Move, const_name("tuple[tuple[int, ...], tuple[int, ...], int]"))

    bool from_python(handle source, uint8_t, cleanup_list*) noexcept {
        std::tuple<pivotplan::KERNEL::Cell, pivotplan::KERNEL::Cell, pivotplan::KERNEL::Tag> parts;
        if (!try_cast(source, parts)) return false;
        value = std::make_from_tuple<Value>(parts);
        return true;
    }
    static handle from_cpp(Value move, rv_policy, cleanup_list*) noexcept {
        return make_tuple(move.from, move.to(), move.tag()).release();
    }
};

template <>
struct type_caster<pivotplan::KERNEL::Metric> {
    NB_TYPE_CASTER(pivotplan::KERNEL::Metric, const_name("Metric"))

    bool from_python(handle source, uint8_t, cleanup_list*) noexcept {
        std::tuple<pivotplan::KERNEL::Cells, int64_t, bool> parts;
        if (!try_cast(source, parts)) return false;
        value = {std::get<0>(parts), std::get<1>(parts), std::get<2>(parts)};
        return true;
    }
};

}  // namespace nanobind::detail
