// The two ends of a task, which move towards each other until they are one shape.
//
// The start is side 0. The target is side 1, and moves by the inverse rules; its moves are played backwards
// in the plan. A module is *matched* if the other side has one of its kind on the same cell, and else *stray*.
// A stray's cell is a *vacancy* for the other side. Each stray has a *partner*: a stray of its kind on the
// other side, towards which it is drawn.
#pragma once

#include <cmath>
#include <optional>

#include "flood.hpp"
#include "task.hpp"

namespace pivotplan::KERNEL::direct {

constexpr int64_t kOverhead = 300;  // the work of setting up a few sets and maps

struct Spot {
    int side;
    Cell cell;

    bool operator==(const Spot&) const = default;
};

class Ends {
public:
    struct Site {
        std::array<Kind, 2> kinds{};
        std::array<int32_t, 2> pairs{-1, -1};  // for strays
        int32_t weight = 0;                    // what a stray costs here, beyond the usual
        int16_t home = 0;                      // see `mark_home`
        int16_t ends = 0;                      // how many of the start and the target have a module here
        std::array<uint16_t, 2> doubts{};      // see `may_be_cut`
    };
    using Pair = std::array<Cell, 2>;  // by side

    explicit Ends(const Task& task);

    const Site& site(Cell cell) const {
        const Site* found = sites_.find(cell);
        return found ? *found : kBlank;
    }
    Kind kind(int side, Cell cell) const { return site(cell).kinds[side]; }
    bool is_stray(int side, Cell cell) const { return site(cell).pairs[side] >= 0; }

    Cell partner(int side, Cell stray) const { return pairs_[site(stray).pairs[side]][!side]; }
    // Gives each cell a `home`: an energy that draws modules to the start and the target from a few steps away.
    void mark_home();

    // The strays with their partners, and the sum of their distances.
    const std::vector<Pair>& pairs() const { return pairs_; }
    int64_t apart() const { return apart_; }
    // Two pairs swap partners if that brings them nearer.
    bool uncross(int first, int second);

    // Whether the module is not fixed, and some rule fits it.
    bool has_room(int side, Cell cell) const;
    bool is_cut(int side, Cell cell);
    bool can_leave(int side, Cell cell) { return has_room(side, cell) && !is_cut(side, cell); }
    // Quicker than `is_cut`, but errs towards yes.
    bool may_be_cut(int side, Cell cell, Random& random);

    // Sets a cell's weight. The burden is the sum of those under strays.
    void weigh(Cell cell, int32_t weight);
    int64_t burden() const { return burden_; }

    // Takes a module to an arrival of a flood from its cell.
    void travel(int side, const Flood& flood, int arrival);
    size_t length() const { return robots[0].moves.size() + robots[1].moves.size(); }
    bool too_long() const { return length() > task.most_moves; }
    // Takes a module that is no cut vertex by a shortest trip, if there is one of at most `most` moves.
    bool send(int side, Cell from, Cell to, int64_t most);

    // All that has happened since a moment can be taken back, unless `forget` was called in between.
    struct Moment {
        size_t shifts, linkings;
        std::array<size_t, 2> moves;
    };
    Moment moment() const {
        return {shifts_.size(), linkings_.size(), {robots[0].moves.size(), robots[1].moves.size()}};
    }
    void take_back(const Moment& moment);
    void forget();

    // The trips since a moment, to be made again after they were taken back.
    struct Shift {
        int side;
        Cell from, to;
    };
    std::vector<Shift> since(const Moment& moment) const { return {shifts_.begin() + moment.shifts, shifts_.end()}; }

    // The fewest steps between neighbours that lead from one cell to the other.
    int64_t steps(Cell a, Cell b) const;

    // The Euclidean distance, in sixteenths of that between neighbours.
    int32_t distance(Cell a, Cell b) const {
        const Cell step = a - b;
        const int64_t square = dot(step, step) + skew_ * int64_t(step.x) * step.y;
        return int32_t(std::sqrt(double(square * scale_)));
    }

    // Twice the scalar product.
    int64_t product(Cell a, Cell b) const {
        return 2 * dot(a, b) + skew_ * (int64_t(a.x) * b.y + int64_t(a.y) * b.x);
    }

    // A cell far outside the robot, in a random direction.
    Cell far_away(Random& random) const;

    // Whether the lattice extends along the axis.
    bool spans(int axis) const { return axis < 2 || solid_; }

    // The offsets to a cell's neighbours.
    const Cells& ring() const { return robots[0].grid.ring(); }
    // The offsets to the cells within a few steps, nearest first. The first is zero.
    const Cells& ball() const { return ball_; }
    // Those to the cells that touch the centre, if only at a vertex.
    const Cells& halo() const { return halo_; }
    // Those to the cells whose modules can help or hinder a move from the centre, or make one to it.
    const Cells& sight() const { return sight_; }

    const Task& task;
    std::array<Robot, 2> robots;
    int64_t work = 0;  // in cells looked at

private:
    static const Site kBlank;

    void shift(int side, Cell from, Cell to);
    void link(Pair pair);
    Pair unlink(int number);

    struct Linking {
        Pair pair;
        bool made;
    };

    CellMap<Site> sites_;
    std::vector<Pair> pairs_;
    int64_t apart_ = 0, burden_ = 0;
    std::vector<Shift> shifts_;
    std::vector<Linking> linkings_;
    int64_t scale_, skew_;  // for distances; `skew_` is 1 for the hexagons' slanted axes
    bool solid_;
    Cells ball_, halo_, sight_;
    Flood flood_;
};

}  // namespace pivotplan::KERNEL::direct
