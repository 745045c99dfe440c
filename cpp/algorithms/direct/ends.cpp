#include "ends.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

constexpr size_t kBall = 250;  // cells, at least: a radius of 9 in the plane, and 5 in space
constexpr int kStepsPerDoubt = 12;  // what a cut test may take on average, by being skipped

}  // namespace

const Ends::Site Ends::kBlank{};

Ends::Ends(const Task& task)
    : task(task),
      robots{robot_of(task, *task.rules[0], task.ends[0]), robot_of(task, *task.rules[1], task.ends[1])},
      sites_(task.ends[0].size()) {
    const Cells& ring = task.rules[0]->ring();
    skew_ = std::ranges::count(ring, Cell{1, -1}) && std::ranges::count(ring, Cell{1, 0});
    solid_ = std::ranges::any_of(ring, [](Cell step) { return kDimension == 3 && step[kDimension - 1]; });
    scale_ = skew_ ? 256 : 256 / dot(ring[0], ring[0]);

    CellMap<bool> listed;
    listed[Cell{}] = true;
    ball_.assign(1, Cell{});
    for (size_t next = 0; next < 3 * kBall; ++next)
        for (Cell step : ring)
            if (listed.insert(ball_[next] + step, true)) ball_.push_back(ball_[next] + step);
    std::ranges::stable_sort(ball_, {}, [&](Cell offset) { return distance(offset, {}); });
    const int32_t radius = distance(ball_[kBall], {});
    std::erase_if(ball_, [&](Cell offset) { return distance(offset, {}) > radius; });

    for (Cell offset : ball_)
        if (extent(offset) == 1) halo_.push_back(offset);
    sight_ = ring;
    for (const Rules* rules : task.rules)
        for (const Rule& rule : rules->all())
            for (const Cells* offsets : {&rule.supports, &rule.swept})
                for (Cell offset : *offsets) sight_.insert(sight_.end(), {offset, Cell{} - offset});
    std::sort(sight_.begin(), sight_.end());
    sight_.erase(std::unique(sight_.begin(), sight_.end()), sight_.end());

    for (int side : {0, 1})
        for (auto [cell, kind] : task.ends[side]) {
            sites_[cell].kinds[side] = kind;
            ++sites_[cell].ends;
        }
    std::array<std::vector<std::pair<Kind, Cell>>, 2> strays;
    for (int side : {0, 1}) {
        for (auto [cell, own] : task.ends[side])
            if (kind(!side, cell) != own) strays[side].emplace_back(own, cell);
        std::sort(strays[side].begin(), strays[side].end());
    }
    for (size_t i = 0; i < strays[0].size(); ++i) link({strays[0][i].second, strays[1].at(i).second});
    forget();
}

void Ends::mark_home() {
    constexpr int kSteps = 8, kPerStep = 36, kInOne = 39, kInBoth = 113;  // fitted with the weights of an episode
    Cells queue;
    for (int side : {0, 1})
        for (auto [cell, kind] : task.ends[side]) {
            Site& here = sites_[cell];
            if (!here.home) queue.push_back(cell);
            here.home = kSteps * kPerStep + (here.ends == 2 ? kInBoth : kInOne);
        }
    size_t next = 0;
    for (int steps = kSteps; steps > 0; --steps)
        for (const size_t layer = queue.size(); next < layer; ++next)
            for (Cell step : ring()) {
                Site& near = sites_[queue[next] + step];
                if (near.home) continue;
                near.home = int16_t(steps * kPerStep);
                queue.push_back(queue[next] + step);
            }
    work += 4 * int64_t(queue.size());
}

bool Ends::has_room(int side, Cell cell) const {
    const Robot& robot = robots[side];
    bool room = false;
    robot.each_move(cell, robot.grid.paint(cell), [&](Move) { room = true; });
    return room && !robot.fixed.has(cell);
}

bool Ends::is_cut(int side, Cell cell) {
    const CutTest test = robots[side].grid.test_cut(cell);
    work += 1 + test.steps / 3;
    return test.answer == CutTest::kCut;
}

// A long test that found a cut vertex is seldom made again, unless the module has gained or lost a neighbour.
bool Ends::may_be_cut(int side, Cell cell, Random& random) {
    const Grid& grid = robots[side].grid;
    uint16_t& doubt = sites_.find(cell)->doubts[side];
    const int degree = grid.degree(cell);
    if (doubt % 16 == degree && !random.one_in(1 + doubt / 16)) return true;
    const CutTest test = grid.test_cut(cell);
    work += 1 + test.steps / 3;
    const bool cut = test.answer == CutTest::kCut;
    // It holds the degree in its low four bits, and the odds against testing again in the others.
    doubt = cut ? uint16_t(16 * std::min<int64_t>(test.steps / kStepsPerDoubt, 4000) + degree) : 0;
    return cut;
}

void Ends::weigh(Cell cell, int32_t weight) {
    Site& here = sites_[cell];
    burden_ += (weight - here.weight) * ((here.pairs[0] >= 0) + (here.pairs[1] >= 0));
    here.weight = weight;
}

void Ends::link(Pair pair) {
    for (int side : {0, 1}) {
        Site& here = *sites_.find(pair[side]);
        here.pairs[side] = int32_t(pairs_.size());
        burden_ += here.weight;
    }
    pairs_.push_back(pair);
    apart_ += distance(pair[0], pair[1]);
    linkings_.push_back({pair, true});
}

Ends::Pair Ends::unlink(int number) {
    const Pair pair = std::exchange(pairs_[number], pairs_.back());
    for (int side : {0, 1}) {
        sites_.find(pairs_.back()[side])->pairs[side] = number;
        Site& here = *sites_.find(pair[side]);
        here.pairs[side] = -1;
        burden_ -= here.weight;
    }
    pairs_.pop_back();
    apart_ -= distance(pair[0], pair[1]);
    linkings_.push_back({pair, false});
    return pair;
}

bool Ends::uncross(int first, int second) {
    const Pair a = pairs_[first], b = pairs_[second];
    ++work;
    if (distance(a[0], b[1]) + distance(b[0], a[1]) >= distance(a[0], a[1]) + distance(b[0], b[1])) return false;
    if (kind(0, a[0]) != kind(0, b[0])) return false;
    unlink(std::max(first, second));
    unlink(std::min(first, second));
    link({a[0], b[1]});
    link({b[0], a[1]});
    return true;
}

void Ends::shift(int side, Cell from, Cell to) {
    const Kind own = std::exchange(sites_.find(from)->kinds[side], kNothing);
    sites_[to].kinds[side] = own;
    robots[side].grid.shift(from, to);
}

void Ends::travel(int side, const Flood& flood, int arrival) {
    const Cell from = flood[0].cell, to = flood[arrival].cell;
    flood.trace(arrival, robots[side].moves);
    const int32_t own = site(from).pairs[side];
    Pair pair = own < 0 ? Pair{from, from} : unlink(own);
    shift(side, from, to);
    shifts_.push_back({side, from, to});
    work += 4;
    pair[side] = to;
    if (pair[0] == pair[1]) return;
    // On a vacancy, the module takes over the stray there, and the two that are left become partners.
    if (const Site& there = site(to); there.kinds[0] == there.kinds[1]) pair[side] = unlink(there.pairs[!side])[side];
    link(pair);
}

bool Ends::send(int side, Cell from, Cell to, int64_t most) {
    Robot& robot = robots[side];
    const int arrival = flood_.route(robot, task.metric, from, from, to, most);
    work += flood_.size() * (kDimension - 1);
    if (arrival != Marks::kNone) travel(side, flood_, arrival);
    return arrival != Marks::kNone;
}

void Ends::forget() {
    shifts_.clear();
    linkings_.clear();
}

void Ends::take_back(const Moment& moment) {
    work += 3 * int64_t(shifts_.size() - moment.shifts);
    for (; shifts_.size() > moment.shifts; shifts_.pop_back())
        shift(shifts_.back().side, shifts_.back().to, shifts_.back().from);
    for (size_t i = linkings_.size(); i-- > moment.linkings;) {
        const auto [pair, made] = linkings_[i];
        if (made) unlink(site(pair[0]).pairs[0]);
        else link(pair);
    }
    linkings_.resize(moment.linkings);
    for (int side : {0, 1}) robots[side].moves.resize(moment.moves[side]);
}

Cell Ends::far_away(Random& random) const {
    constexpr int kFar = 2000;
    Cell cell = task.ends[0][0].first;
    for (int axis = 0; axis < kDimension; ++axis) cell[axis] += spans(axis) * (random.below(2 * kFar + 1) - kFar);
    return cell;
}

int64_t Ends::steps(Cell a, Cell b) const {
    const Cell step = a - b;
    int64_t sum = skew_ * std::abs(int64_t(step.x) + step.y);
    for (int axis = 0; axis < kDimension; ++axis) sum += std::abs(step[axis]);
    const bool diagonal = skew_ || scale_ < 256;  // a step changes the sum by 2
    return diagonal ? std::max<int64_t>(extent(step), (sum + 1) / 2) : sum;
}

}  // namespace pivotplan::KERNEL::direct
