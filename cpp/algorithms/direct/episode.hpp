// One episode of melting: modules near one stray make random short trips, until the ends are nearer to each other.
//
// A module's landing is drawn with a probability that falls exponentially with its energy. Energies are in 256ths
// of the temperature. They favour snug cells, matches, and cells that the start or the target has. A matched module
// may move on both sides at once, which makes room without making a stray. Each episode draws its own weights, as no
// one set suits every obstacle. Their ranges were fitted to seeded tasks, for short plans at little work.
#pragma once

#include "ends.hpp"

namespace pivotplan::KERNEL::direct {

class Episode {
public:
    Episode(Ends& ends, Random& random);

    // A higher level reaches further and lasts longer. Returns whether it gained; the caller takes back what did not.
    bool run(Cell focus, int level, Watch& watch);

    // The work that an episode may take.
    static int64_t budget(int level) { return int64_t(2800) << std::min(level, 8); }

    // Each cell on which a module has landed, and the cell that it left.
    const Cells& touched() const { return touched_; }
    // The trips of side 0.
    const std::vector<std::pair<Cell, Cell>>& trips() const { return trips_; }

private:
    struct Weights {
        bool pulls;      // whether modules are drawn in along the robot, to build bridges, or pushed away, to make room
        int32_t radius;  // in sixteenths of a step
        int32_t slope;   // for each step away from the focus, within the radius
        int32_t bond;    // for each neighbour
        int32_t match;
        int32_t homing;  // in sixteenths of a cell's `home`
        int long_trips;  // of 128 are long enough to cross the radius
    };
    // A module that is lifted, with all that it could reach.
    struct Mover {
        int side;
        Cell cell;
        bool with_twin;
    };
    struct Landing {
        int arrival = 0, twin_arrival = 0;  // 0 for no trip
    };

    void draw_weights(int level);
    void survey();
    int32_t remoteness(Cell cell);
    int32_t heat(Cell cell) { return weights_.slope * std::max(0, weights_.radius - remoteness(cell)) / 16; }
    int64_t distance_left() const;

    std::optional<Spot> pick();
    std::optional<Spot> pick_near_a_stray(int side);
    std::optional<Spot> pick_from_the_pool(int side);
    int draw_depth(Spot spot);
    bool stir(Spot spot, int depth);
    Landing choose_landing(const Mover& mover);
    void refill_pool(Spot left);
    int32_t noise() { return gumbels_[random_.bits() >> 56]; }

    Ends& ends_;
    Random& random_;
    std::array<int32_t, 256> gumbels_;  // the greatest of gains plus such noise is a draw from their exponentials
    Cell focus_{};
    int focus_side_ = 0;
    Weights weights_{};
    int32_t reach_ = 0;  // beyond this remoteness no module is stirred
    int64_t goal_ = 0;   // for `distance_left`
    Cells strays_;       // that this episode has to do with
    Cells pool_;         // modules that had room to move when last seen
    Cells touched_, queue_;
    Marks remoteness_;
    std::vector<std::pair<Cell, Cell>> trips_;
    std::array<Flood, 2> floods_;  // of a mover and of its twin
};

}  // namespace pivotplan::KERNEL::direct
