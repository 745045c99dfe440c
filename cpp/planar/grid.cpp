#include "grid.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace pivotplan::planar {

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

Grid::Grid(Cells ring, const Cells& cells, const Painting&) : CellSet(cells), ring_(std::move(ring)) {
    size_t sides = ring_.size();
    if (sides != 4 && sides != 6) throw std::invalid_argument("a cell has four or six neighbours");
    for (size_t i = 0; i < sides; ++i) {
        Cell here = ring_[i], next = ring_[(i + 1) % sides];
        toward_[i] = bit(here);
        beside_ |= bit(here);
        fan_[i] = bit(here) | bit(next) | (sides == 4 ? bit(here + next) : 0);
    }
}

// The contact graph is planar, so a vertex is a cut vertex exactly when one face meets it twice. One
// walker follows each face, all in step. The last face need not be finished, so the outer boundary
// is not walked round when the others are small pockets.
CutTest Grid::test_cut(Cell cell, int64_t most_steps, Cells* witness) const {
    struct Walker {
        Dart dart;
        int home;  // the side of `cell` that closes its face
        Cells* trail;
    };
    const int sides = int(ring_.size());
    auto after = [&](int side) { return side + 1 < sides ? side + 1 : 0; };
    std::array<Walker, 4> walkers;
    int count = 0;
    const View seen = view(cell);
    for (int side = 0; side < sides; ++side) {
        if (!(seen & toward_[side])) continue;
        if ((seen & fan_[side]) == fan_[side]) {
            if (witness && sides == 4) witness->push_back(cell + ring_[side] + ring_[after(side)]);
            continue;
        }
        int home = after(side);
        while (!(seen & toward_[home])) home = after(home);
        trails_[count].clear();
        walkers[count] = {across(cell, side), home, &trails_[count]};
        ++count;
    }
    int64_t steps = 0;
    for (int i = 0; count > 1; i = i + 1 < count ? i + 1 : 0) {
        if (steps++ == most_steps) return {CutTest::kUnknown, steps};
        Walker& walker = walkers[i];
        walker.dart = next(walker.dart, cell);
        if (walker.dart.at != cell) {
            if (witness) walker.trail->push_back(walker.dart.at);
            continue;
        }
        if (walker.dart.back != walker.home) return {CutTest::kCut, steps};
        if (witness) witness->insert(witness->end(), walker.trail->begin(), walker.trail->end());
        walker = walkers[--count];
    }
    return {CutTest::kSpare, steps};
}

}  // namespace pivotplan::planar
