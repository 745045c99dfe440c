#include "grid.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace pivotplan {

Cells CellSet::cells() const {
    Cells all;
    all.reserve(size_);
    for (const auto& [corner, tile] : tiles_)
        for (int y = 0; y < 64; ++y)
            for (uint64_t bits = tile.rows[y]; bits; bits &= bits - 1)
                all.push_back({corner.x * 64 + std::countr_zero(bits), corner.y * 64 + y});
    std::sort(all.begin(), all.end());
    return all;
}

Grid::Grid(Cells ring, const Cells& cells) : CellSet(cells), ring_(std::move(ring)) {
    size_t sides = ring_.size();
    if (sides != 4 && sides != 6) throw std::invalid_argument("a cell has four or six neighbours");
    for (size_t i = 0; i < sides; ++i) {
        Cell here = ring_[i], next = ring_[(i + 1) % sides];
        toward_[i] = bit(here);
        fan_[i] = bit(here) | bit(next) | (sides == 4 ? bit(here + next) : 0);
    }
}

int Grid::degree(Cell cell) const {
    View seen = view(cell);
    return int(std::count_if(toward_.begin(), toward_.end(), [&](View side) { return seen & side; }));
}

// The contact graph is planar, so a vertex is a cut vertex exactly when one face meets it twice. One
// walker follows each face, all in step. The last face need not be finished, so the outer boundary
// is not walked round when the others are small pockets.
bool Grid::may_be_cut(Cell cell, int64_t steps) const {
    struct Walker {
        Cell at;
        int back;  // the side of `at` that it came in by
        int home;  // the side of `cell` that closes its face
    };
    const int sides = int(ring_.size());
    auto opposite = [&](int side) { return (side + sides / 2) % sides; };
    std::array<Walker, 4> walkers;
    int count = 0;
    View seen = view(cell);
    for (int side = 0; side < sides; ++side) {
        if (!(seen & toward_[side]) || (seen & fan_[side]) == fan_[side]) continue;
        int next = side;
        do next = (next + 1) % sides;
        while (!(seen & toward_[next]));
        walkers[count++] = {cell + ring_[side], opposite(side), next};
    }
    for (int i = 0; count > 1; i = (i + 1) % count) {
        if (!steps--) return true;
        Walker& walker = walkers[i];
        int side = walker.back;
        do side = (side ? side : sides) - 1;
        while (walker.at + ring_[side] != cell && !has(walker.at + ring_[side]));
        walker.at = walker.at + ring_[side];
        walker.back = opposite(side);
        if (walker.at != cell) continue;
        if (walker.back != walker.home) return true;
        walker = walkers[--count];
    }
    return false;
}

Cells Grid::component(Cell seed, const Cells& without) const {
    CellSet seen(without);
    if (!has(seed) || seen.has(seed)) return {};
    Cells found{seed};
    seen.add(seed);
    for (size_t next = 0; next < found.size(); ++next)
        for (Cell step : ring_)
            if (Cell near = found[next] + step; has(near) && !seen.has(near)) {
                seen.add(near);
                found.push_back(near);
            }
    return found;
}

// Hopcroft and Tarjan's search, with a stack of its own: a line of modules is as deep as it is long.
std::vector<Cells> Grid::blocks() const {
    struct Visit {
        Cell cell;
        int number, low;
        size_t side, first_open;
    };
    std::vector<Cells> found;
    CellMap<int> numbers(size());
    std::vector<Visit> path;
    Cells open;
    int count = 0;
    auto enter = [&](Cell cell) {
        path.push_back({cell, count, count, 0, open.size()});
        open.push_back(cell);
        numbers[cell] = count++;
    };
    for (Cell root : cells()) {
        if (numbers.find(root)) continue;
        for (enter(root); !path.empty();) {
            if (Visit& top = path.back(); top.side < ring_.size()) {
                Cell near = top.cell + ring_[top.side++];
                if (!has(near)) continue;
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
            found.emplace_back(open.begin() + done.first_open, open.end()).push_back(parent.cell);
            open.resize(done.first_open);
        }
    }
    return found;
}

bool Grid::in_one_block(const CellSet& part) const {
    for (const Cells& block : blocks())
        if (size_t(std::count_if(block.begin(), block.end(), [&](Cell c) { return part.has(c); })) == part.size())
            return true;
    return false;
}

}  // namespace pivotplan
