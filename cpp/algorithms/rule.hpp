// One move of a module at the origin, as Python hands it over.
#pragma once

#include "cells.hpp"

namespace pivotplan::KERNEL {

struct Rule {
    Cell to;
    Tag tag;
    Cells supports;      // must be full
    Cells swept;         // must be empty; the landing is among them
    Painting demands;    // must have this paint: the origin, or supports
    bool needs_contact;  // no support touches the landing, so some other module must

    Move at(Cell cell) const { return {cell, cell + to, tag}; }
};

}  // namespace pivotplan::KERNEL
