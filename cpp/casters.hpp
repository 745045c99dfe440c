// How values cross to Python: a cell is a pair, and a move is (from, to, whether counterclockwise).
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "moves.hpp"

namespace nanobind::detail {

template <>
struct type_caster<pivotplan::Cell> {
    NB_TYPE_CASTER(pivotplan::Cell, const_name("tuple[int, int]"))

    bool from_python(handle source, uint8_t, cleanup_list*) noexcept {
        std::pair<int32_t, int32_t> pair;
        if (!try_cast(source, pair)) return false;
        value = {pair.first, pair.second};
        return true;
    }
    static handle from_cpp(pivotplan::Cell cell, rv_policy, cleanup_list*) noexcept {
        return make_tuple(cell.x, cell.y).release();
    }
};

template <>
struct type_caster<pivotplan::Move> {
    NB_TYPE_CASTER(pivotplan::Move, const_name("tuple[tuple[int, int], tuple[int, int], bool]"))

    bool from_python(handle source, uint8_t, cleanup_list*) noexcept {
        std::tuple<pivotplan::Cell, pivotplan::Cell, bool> parts;
        if (!try_cast(source, parts)) return false;
        value = std::make_from_tuple<pivotplan::Move>(parts);
        return true;
    }
    static handle from_cpp(pivotplan::Move move, rv_policy, cleanup_list*) noexcept {
        return make_tuple(move.from, move.to(), move.ccw()).release();
    }
};

}  // namespace nanobind::detail
