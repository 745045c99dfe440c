// A trip *reads* the cells on which its legality rests, among them modules that hold the backbone together
// without it, and *writes* its two ends. Two trips keep their order if one writes a cell that the other reads.
// Every trip then finds what it found before, and so is still legal.
#include "regroup.hpp"

#include <optional>
#include <queue>

namespace pivotplan::KERNEL::direct {
namespace {

// The place of a cell along the Z-order curve, which visits each square or cube of a quadtree in one piece.
uint64_t z_order(Cell cell) {
    uint64_t place = 0;
    for (int bit = 20; bit >= 0; --bit)
        for (int axis = 0; axis < kDimension; ++axis) place = place << 1 | (cell[axis] >> bit & 1);
    return place;
}

void list_reads(Robot& robot, const Moves& moves, Span trip, Cells& reads) {
    const Cell from = moves[trip.first].from;
    reads.assign(1, from);
    robot.grid.test_cut(from, INT64_MAX, &reads);
    for (Cell step : robot.grid.ring()) reads.push_back(from + step);
    const Paint paint = robot.grid.lift(from);
    for (size_t i = trip.first; i < trip.last; ++i) {
        const Rule& rule = *robot.rules.match(robot.grid, moves[i], paint);
        for (const Cells* offsets : {&rule.supports, &rule.swept})
            for (Cell offset : *offsets) reads.push_back(moves[i].from + offset);
        if (rule.needs_contact)
            for (Cell step : robot.grid.ring()) reads.push_back(moves[i].to() + step);
    }
    robot.grid.put(from, paint);
}

struct Precedence {
    std::vector<std::vector<int>> followers;  // by trip
    std::vector<int> awaited;                 // the number of trips that each follows

    void require(int earlier, int later) {
        if (earlier < 0 || earlier == later) return;
        if (!followers[earlier].empty() && followers[earlier].back() == later) return;
        followers[earlier].push_back(later);
        ++awaited[later];
    }
};

// Nothing if it would take too much memory, as on a long thin shape, where one trip may read thousands of cells.
std::optional<Precedence> precedence(const Task& task, const Stretch& stretch, const std::vector<Span>& trips,
                                     Watch& watch) {
    int64_t reads_left = 30'000'000;
    struct History {
        int writer = -1;
        std::vector<int> readers;  // since then
    };
    Precedence order{std::vector<std::vector<int>>(trips.size()), std::vector<int>(trips.size())};
    Robot robot = robot_of(task, *task.rules[0], stretch.start);
    CellMap<History> histories;
    Cells reads;
    for (int trip = 0; trip < int(trips.size()); ++trip) {
        list_reads(robot, stretch.moves, trips[trip], reads);
        for (Cell cell : reads) {
            History& history = histories[cell];
            order.require(history.writer, trip);
            if (history.readers.empty() || history.readers.back() != trip) history.readers.push_back(trip);
        }
        const Cell from = stretch.moves[trips[trip].first].from;
        const Cell to = stretch.moves[trips[trip].last - 1].to();
        for (Cell cell : {from, to}) {
            History& history = histories[cell];
            for (int reader : history.readers) order.require(reader, trip);
            history.writer = trip;
            history.readers.clear();
        }
        robot.grid.put(to, robot.grid.lift(from));
        reads_left -= int64_t(reads.size());
        if (reads_left < 0 || !watch.tick(int64_t(reads.size()))) return std::nullopt;
    }
    return order;
}

}  // namespace

Stretch regrouped(const Task& task, const Stretch& stretch, uint64_t seed, Watch& watch) {
    const std::vector<Span> trips = stretch.trips();
    std::optional<Precedence> found = precedence(task, stretch, trips, watch);
    if (!found) return stretch;
    Precedence& order = *found;
    Random random(seed);
    Cell shift;
    for (int axis = 0; axis < kDimension; ++axis) shift[axis] = random.below(1 << 20);
    const uint64_t mirror = z_order(shift);

    using Entry = std::pair<uint64_t, int>;  // a trip's place, and the trip
    std::priority_queue<Entry> ready;
    auto release = [&](int trip) {
        ready.emplace(mirror ^ z_order(stretch.moves[trips[trip].first].from + shift), trip);
    };
    for (int trip = 0; trip < int(trips.size()); ++trip)
        if (!order.awaited[trip]) release(trip);
    Stretch result{stretch.start, {}, {}};
    while (!ready.empty()) {
        const int trip = ready.top().second;
        ready.pop();
        result.append(stretch, trips[trip]);
        for (int follower : order.followers[trip])
            if (!--order.awaited[follower]) release(follower);
    }
    return result;
}

}  // namespace pivotplan::KERNEL::direct
