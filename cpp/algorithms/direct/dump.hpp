// Puts the modules of a dig down where they are out of the way: on snug cells, clear of the dig and of all strays.
#pragma once

#include "cover.hpp"

namespace pivotplan::KERNEL::direct {

// The steps from some cells to those within a few steps of them.
class Shadow {
public:
    static constexpr int kRadius = 4;  // a gap of three cells lets every module pass

    Shadow(Ends& ends, const Cells& cells);

    // kRadius on the cells themselves, and 0 far from them.
    int operator[](Cell cell) const {
        const int* found = depths_.find(cell);
        return found ? *found : 0;
    }

private:
    CellMap<int> depths_;
};

class Dump {
public:
    Dump(Ends& ends, const Shadow& of_strays, const Cells& dig) : ends_(ends), strays_(of_strays), dig_(ends, dig) {}

    // Takes the cell's module on each of the sides away, if it can go. Twins stay together if they can.
    void carry_off(Cell cell, Sides sides);

private:
    struct Landing {
        int64_t cost = INT64_MAX;
        std::array<int, 2> arrivals{};
    };

    bool carry_together(Cell cell, Sides sides);
    Landing cheapest_landing(Cell cell, Sides sides);
    int thinness(int side, Cell cell);

    Ends& ends_;
    const Shadow& strays_;
    const Shadow dig_;
    CellSet near_loners_;  // near a module that one side alone has put down, and that must not be buried
    std::array<Flood, 2> floods_;
};

}  // namespace pivotplan::KERNEL::direct
