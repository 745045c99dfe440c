// A lower bound on the moves that could carry a module by a given step. Python derives it from the rule set.
#pragma once

#include "cells.hpp"

namespace pivotplan::KERNEL {

struct Metric {
    Cells axes;      // two or three linear forms
    int64_t stride;  // the most by which one move changes them, all told
    bool unit;       // whether no move changes any one of them by more than 1

    int64_t operator()(Cell step) const {
        int64_t sum = stride - 1, most = 0;
        for (Cell axis : axes) {
            const int64_t along = std::abs(dot(axis, step));
            sum += along;
            most = std::max(most, along);
        }
        return std::max(stride == 2 ? sum / 2 : sum / stride, unit ? most : 0);
    }
};

}  // namespace pivotplan::KERNEL
