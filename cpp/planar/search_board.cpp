#include "search_board.hpp"

#include <algorithm>
#include <bit>

namespace pivotplan::planar::search {
namespace {

constexpr size_t kSmall = 60;

unsigned nearby(View seen) { return (seen >> 6 & 7) | (seen >> 8 & 070) | (seen >> 10 & 0700); }

bool joined_nearby(unsigned near, const Cells& ring) {
    auto mask = [](Cell cell) { return std::abs(cell.x) > 1 || std::abs(cell.y) > 1 ? 0 : nearby(bit(cell)); };
    unsigned left = near & ~mask({});
    Cells open;
    auto visit = [&](Cell cell) {
        if (left & mask(cell)) left ^= mask(cell), open.push_back(cell);
    };
    for (Cell way : ring)
        if (open.empty()) visit(way);
    for (size_t i = 0; i < open.size(); ++i)
        for (Cell way : ring) visit(open[i] + way);
    return std::ranges::none_of(ring, [&](Cell way) { return left & mask(way); });
}

}  // namespace

Scenery::Scenery(const Task& task, const Rules& rules) : task(task), rules(rules), lump_of(task.fixed.size()) {
    for (const Rule& rule : rules.all())
        same_landing.push_back(rules.landing_on(rule.to, false) | rules.landing_on(rule.to, true));
    for (unsigned near = 0; near < 512; ++near) joined_nearby[near] = search::joined_nearby(near, rules.ring());
    CellSet fixed(task.fixed);
    for (Cell seed : task.fixed) {
        if (!lump_of.insert(seed, lumps)) continue;
        for (Cells open{seed}; !open.empty();) {
            Cell cell = open.back();
            open.pop_back();
            for (Cell way : rules.ring())
                if (fixed.has(cell + way) && lump_of.insert(cell + way, lumps)) open.push_back(cell + way);
        }
        ++lumps;
    }
}

Board::Board(const Scenery& scenery)
    : scenery_(scenery),
      small_(scenery.task.fixed.empty() && scenery.task.start.size() <= kSmall),
      hex_(scenery.rules.ring().size() == 6),
      cells_(scenery.task.fixed),
      blocked_(scenery.task.blocked) {}

const std::vector<Step>& Board::steps(const State& state) {
    lay(state);
    steps_.clear();
    for (uint32_t module = 0; module < state.size(); ++module) {
        Cell cell = state[module].cell;
        View seen = view(cell);
        uint64_t fitting = scenery_.rules.fitting(seen);
        if (!fitting || is_cut(state, module, seen)) continue;
        while (fitting) {
            int number = std::countr_zero(fitting);
            fitting &= ~scenery_.same_landing[number];
            const Rule& rule = scenery_.rules.all()[number];
            const Cell to = cell + rule.to;
            if (within_limits(to) && !blocked_.has(to)) steps_.push_back({module, rule.at(cell)});
        }
    }
    return steps_;
}

void Board::lay(const State& state) {
    if (small_) {
        auto [low, high] = std::ranges::minmax(state, {}, [](const Module& module) { return module.cell.y; });
        corner_ = {state[0].cell.x - 2, low.cell.y - 2};
        height_ = high.cell.y - corner_.y + 3;
        std::fill_n(rows_.begin(), height_, 0);
        for (const Module& module : state) rows_[module.cell.y - corner_.y] |= uint64_t(1) << (module.cell.x - corner_.x);
        return;
    }
    auto old = laid_.begin();
    for (const Module& module : state) {
        for (; old != laid_.end() && old->cell < module.cell; ++old) cells_.discard(old->cell);
        if (old != laid_.end() && old->cell == module.cell)
            ++old;
        else
            cells_.add(module.cell);
    }
    for (; old != laid_.end(); ++old) cells_.discard(old->cell);
    laid_ = state;
    vertices_.clear();
}

View Board::view(Cell cell) const {
    if (!small_) return cells_.view(cell);
    Cell first = cell - corner_ - Cell{2, 2};
    View seen = 0;
    for (int i = 0; i < 5; ++i) seen |= View(rows_[first.y + i] >> first.x & 31) << 5 * i;
    return seen;
}

bool Board::is_cut(const State& state, uint32_t module, View seen) {
    if (scenery_.joined_nearby[nearby(seen)]) return false;
    if (small_) return !floods_without(state[module].cell - corner_, state[module ? module - 1 : 1].cell - corner_);
    if (vertices_.empty()) find_cut_vertices(state);
    return vertices_[module].cut;
}

// Water spreads from `seed` over the modules, a row at a time. Says whether it wets all but `cell`.
bool Board::floods_without(Cell cell, Cell seed) const {
    std::array<uint64_t, 64> dry;   // by row, the modules that are not yet wet
    std::array<uint64_t, 64> wave;  // by row, the cells that water has come to from the rows beside it
    std::copy_n(rows_.begin(), height_, dry.begin());
    std::fill_n(wave.begin(), height_, 0);
    dry[cell.y] ^= uint64_t(1) << cell.x;
    wave[seed.y] = uint64_t(1) << seed.x;
    for (uint64_t waiting = uint64_t(1) << seed.y; waiting;) {  // the rows in which a wave meets a dry module
        const int y = std::countr_zero(waiting);
        waiting &= waiting - 1;

        // Along the row, as far as its runs of modules go.
        uint64_t wet = wave[y] & dry[y];
        for (uint64_t before = 0; wet != before;) {
            before = wet;
            wet = (wet | wet << 1 | wet >> 1) & dry[y];
        }
        dry[y] ^= wet;

        // Across to the rows above and below. A hexagon has a second neighbour in each.
        wave[y + 1] |= wet | wet >> hex_;
        wave[y - 1] |= wet | wet << hex_;
        waiting |= uint64_t(bool(wave[y + 1] & dry[y + 1])) << (y + 1);
        waiting |= uint64_t(bool(wave[y - 1] & dry[y - 1])) << (y - 1);
    }
    return std::all_of(dry.begin(), dry.begin() + height_, [](uint64_t row) { return !row; });
}

// Hopcroft and Tarjan's depth-first search, without recursion.
void Board::find_cut_vertices(const State& state) {
    uint32_t movers = uint32_t(state.size());
    vertices_.resize(movers + scenery_.lumps);
    edges_.resize(1);  // 0 ends a list
    auto link = [&](uint32_t from, uint32_t to) {
        edges_.push_back({to, vertices_[from].edge});
        vertices_[from].edge = uint32_t(edges_.size() - 1);
    };
    for (Cell way : scenery_.rules.ring())
        for (uint32_t i = 0, j = 0; i < movers; ++i) {
            Cell near = state[i].cell + way;
            if (!cells_.has(near)) continue;
            while (j + 1 < movers && state[j].cell < near) ++j;
            if (state[j].cell == near) {
                link(i, j);
            } else {
                uint32_t lump = movers + *scenery_.lump_of.find(near);
                link(i, lump), link(lump, i);
            }
        }
    uint32_t at = 0, time = 1, branches = 0;
    vertices_[0].order = vertices_[0].low = 1;
    while (at || vertices_[0].edge) {
        Vertex& here = vertices_[at];
        if (!here.edge) {
            Vertex& parent = vertices_[at = here.parent];
            parent.low = std::min(parent.low, here.low);
            parent.cut |= at ? here.low >= parent.order : ++branches > 1;
            continue;
        }
        auto [to, next] = edges_[here.edge];
        here.edge = next;
        if (Vertex& there = vertices_[to]; there.order)
            here.low = std::min(here.low, there.order);
        else
            there.order = there.low = ++time, there.parent = at, at = to;
    }
}

}  // namespace pivotplan::planar::search
