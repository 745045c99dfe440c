#include "contact.hpp"

#include <span>

namespace pivotplan::KERNEL {

Cells component(const Grid& grid, Cell seed, const Cells& without) {
    CellSet seen(without);
    if (!grid.has(seed) || seen.has(seed)) return {};
    Cells found{seed};
    seen.add(seed);
    for (size_t next = 0; next < found.size(); ++next)
        for (Cell step : grid.ring())
            if (Cell near = found[next] + step; grid.has(near) && !seen.has(near)) {
                seen.add(near);
                found.push_back(near);
            }
    return found;
}

// Hopcroft and Tarjan's search, with a stack of its own: a line of modules is as deep as it is long.
// `report` gets each block as the cell by which the search entered it, after the rest.
template <typename Report>
static void each_block(const Grid& grid, Report report) {
    struct Visit {
        Cell cell;
        int number, low;
        size_t side, first_open;
    };
    CellMap<int> numbers(grid.size());
    std::vector<Visit> path;
    Cells open;
    int count = 0;
    auto enter = [&](Cell cell) {
        path.push_back({cell, count, count, 0, open.size()});
        open.push_back(cell);
        numbers[cell] = count++;
    };
    for (Cell root : grid.cells()) {
        if (numbers.find(root)) continue;
        for (enter(root); !path.empty();) {
            if (Visit& top = path.back(); top.side < grid.ring().size()) {
                Cell near = top.cell + grid.ring()[top.side++];
                if (!grid.has(near)) continue;
                if (int* number = numbers.find(near)) top.low = std::min(top.low, *number);
                else enter(near);
                continue;
            }
            Visit done = path.back();
            path.pop_back();
            if (path.empty()) break;
            Visit& parent = path.back();
            parent.low = std::min(parent.low, done.low);
            if (done.low < parent.number) continue;
            report(std::span<const Cell>(open).subspan(done.first_open), parent.cell);
            open.resize(done.first_open);
        }
    }
}

std::vector<Cells> blocks(const Grid& grid) {
    std::vector<Cells> found;
    each_block(grid, [&](std::span<const Cell> rest, Cell top) {
        found.emplace_back(rest.begin(), rest.end()).push_back(top);
    });
    return found;
}

bool in_one_block(const Grid& grid, const CellSet& part) {
    for (const Cells& block : blocks(grid))
        if (size_t(std::count_if(block.begin(), block.end(), [&](Cell c) { return part.has(c); })) == part.size())
            return true;
    return false;
}

CellMap<int> blocks_held(const Grid& grid) {
    CellMap<int> counts(grid.size());
    each_block(grid, [&](std::span<const Cell> rest, Cell top) {
        for (Cell cell : rest) ++counts[cell];
        ++counts[top];
    });
    return counts;
}

}  // namespace pivotplan::KERNEL
