// The legal moves of a state.
//
// A free robot of up to 60 modules is one word a row, and cut vertices are found by flooding rows. Any other
// is laid on a sparse set that already holds the fixed modules, each connected lump of which counts as one
// vertex of the contact graph: the cost of a state follows the movers alone.
#pragma once

#include "search/task.hpp"

namespace pivotplan::planar::search {

// What all threads share, and only read.
struct Scenery {
    Scenery(const Task& task, const Rules& rules);

    const Task& task;
    const Rules& rules;
    std::vector<uint64_t> same_landing;   // for each rule
    std::array<bool, 512> joined_nearby;  // by the 3 x 3 cells: the neighbours need no help to stay together
    CellMap<uint32_t> lump_of;
    uint32_t lumps = 0;
};

// One for each thread.
class Board {
public:
    explicit Board(const Scenery& scenery);

    // One step for each module and landing. The result lasts until the next call.
    const std::vector<Step>& steps(const State& state);

private:
    void lay(const State& state);
    View view(Cell cell) const;
    bool is_cut(const State& state, uint32_t module, View seen);
    bool floods_without(Cell cell, Cell seed) const;
    void find_cut_vertices(const State& state);

    struct Vertex {
        uint32_t order = 0, low = 0, parent = 0, edge = 0;  // `edge` heads its list
        bool cut = false;
    };
    struct Edge {
        uint32_t to, next;
    };

    const Scenery& scenery_;
    bool small_, hex_;
    std::array<uint64_t, 64> rows_{};
    Cell corner_;
    int height_ = 0;
    CellSet cells_, blocked_;
    State laid_;
    std::vector<Vertex> vertices_;  // movers, then lumps; empty until needed
    std::vector<Edge> edges_;
    std::vector<Step> steps_;
};

}  // namespace pivotplan::planar::search
