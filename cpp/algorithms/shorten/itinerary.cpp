#include "itinerary.hpp"

#include <algorithm>

namespace pivotplan::KERNEL {
namespace {

constexpr int kHope = 2;   // an edit may overspend by this much on the way, as later trips may gain
constexpr int kStepsPerWork = 2;

uint64_t fingerprint(Cell cell, uint32_t colour) {
    uint64_t key = hash(cell) + colour;
    key = (key ^ key >> 29) * 0xBF58476D1CE4E5B9;
    return key ^ key >> 32;
}

// Whether the trips leave every cell as they found it.
bool is_loop(std::span<const Trip> trips) {
    CellMap<int64_t> gain;
    for (const Trip& trip : trips) gain[trip.from] -= trip.colour + 1, gain[trip.to] += trip.colour + 1;
    return std::ranges::all_of(trips, [&](const Trip& trip) { return !gain[trip.from] && !gain[trip.to]; });
}

}  // namespace

Itinerary::Itinerary(Robot& start, const Moves& moves, const Metric& metric, const Colours& colours, int most_trips)
    : robot_(start), original_(moves), metric_(metric), coloured_(!colours.empty()) {
    cut_loops(colours, most_trips);
    std::ranges::reverse(future_);
    measure();
}

void Itinerary::measure() {
    length_ = original_.size() - tail_;
    for (const Trip& trip : future_) length_ += trip.length;
}

void Itinerary::cut_loops(const Colours& colours, int most_trips) {
    CellMap<uint32_t> colour_on;
    for (auto [cell, colour] : colours) colour_on[cell] = colour;
    CellMap<uint32_t> reached_after;  // by a configuration's fingerprint, packed as a cell
    std::vector<uint64_t> states{0};
    auto key = [](uint64_t state) { return Cell{int32_t(state >> 33), int32_t(state)}; };
    for (int read = 0; read < most_trips && tail_ < original_.size(); ++read) {
        const uint32_t first = tail_++;
        while (tail_ < original_.size() && original_[tail_].from == original_[tail_ - 1].to()) ++tail_;
        Trip trip{original_[first].from, original_[tail_ - 1].to(), 0, first, first, tail_ - first};
        if (coloured_) trip.colour = colour_on[trip.from], colour_on[trip.to] = trip.colour;
        frame(trip);
        future_.push_back(trip);
        states.push_back(states.back() ^ fingerprint(trip.from, trip.colour) ^ fingerprint(trip.to, trip.colour));
        uint32_t& earlier = reached_after[key(states.back())];
        if (earlier < future_.size() && states[earlier] == states.back() && is_loop(std::span(future_).subspan(earlier)))
            future_.resize(earlier), states.resize(earlier + 1);
        else earlier = uint32_t(future_.size());
    }
}

std::span<const Move> Itinerary::path(const Trip& trip) const {
    size_t old = original_.size();
    return {trip.first < old ? &original_[trip.first] : &store_[trip.first - old], trip.length};
}

void Itinerary::frame(Trip& trip) const {
    trip.low = trip.high = trip.to;
    for (Move move : path(trip))
        for (int axis = 0; axis < kDimension; ++axis) {
            trip.low[axis] = std::min(trip.low[axis], move.from[axis]);
            trip.high[axis] = std::max(trip.high[axis], move.from[axis]);
        }
}

const Robot& Itinerary::seek(int i) {
    work += std::abs(i - int(past_.size()));
    for (; int(past_.size()) < i; future_.pop_back()) {
        past_.push_back(future_.back());
        shift(past_.back().from, past_.back().to);
    }
    for (; int(past_.size()) > i; past_.pop_back()) {
        future_.push_back(past_.back());
        shift(past_.back().to, past_.back().from);
    }
    return robot_;
}

// Whether any move of the trip can see one of the cells.
bool Itinerary::passes(const Trip& trip, const Cells& cells) {
    for (Cell cell : cells) {
        bool near = true;  // a landing must touch a module, which may lie one cell out of sight
        for (int axis = 0; axis < kDimension; ++axis)
            near &= trip.low[axis] - kSight <= cell[axis] && cell[axis] <= trip.high[axis] + kSight;
        if (!near) continue;
        if (kDimension == 3) return true;
        auto moves = path(trip);
        for (size_t i = 0; i < moves.size(); ++work) {
            Cell gap = cell - moves[i].from;
            int far = extent(gap);
            if (far <= kSight) return true;
            i += (far - 1) / kSight;  // no move goes further than it sees
        }
    }
    return false;
}

// Robot::may_leave, charged for. On a thin shape, the walk round the faces at the cell far outweighs a route.
bool Itinerary::may_leave(Cell cell) {
    const Grid& grid = robot_.grid;
    if (!grid.has(cell) || robot_.fixed.has(cell)) return false;
    const CutTest test = grid.test_cut(cell);
    work += test.steps / kStepsPerWork;
    return test.answer == CutTest::kSpare;
}

// Gives the trip a shortest route, if there is one of at most `most` moves. The module must be free to leave.
bool Itinerary::route(Trip& trip, int64_t most) {
    if (metric_(trip.to - trip.from) > most) return false;
    const Paint paint = robot_.grid.lift(trip.from);
    arrivals_.assign(1, {Move(trip.from, trip.from, false), -1, 0});
    seen_.clear();
    seen_.claim(trip.from, 0);
    bool arrived = false;
    for (size_t next = 0; next < arrivals_.size() && !arrived; ++next) {
        int depth = arrivals_[next].depth + 1;
        robot_.each_move(arrivals_[next].move.to(), paint, [&](Move move) {
            if (arrived || depth + metric_(trip.to - move.to()) > most) return;
            if (seen_.claim(move.to(), 0) != Marks::kNone) return;
            arrivals_.push_back({move, int(next), depth});
            arrived = move.to() == trip.to;
        });
    }
    robot_.grid.put(trip.from, paint);
    work += 2 + arrivals_.size();
    if (!arrived) return false;
    trip.first = uint32_t(original_.size() + store_.size());
    trip.length = arrivals_.back().depth;
    store_.resize(store_.size() + trip.length);
    auto out = store_.rbegin();
    for (int at = int(arrivals_.size()) - 1; at > 0; at = arrivals_[at].previous) *out++ = arrivals_[at].move;
    frame(trip);
    return true;
}

void Itinerary::straighten(int i) {
    seek(i);
    Trip& trip = future_.back();
    int64_t before = trip.length;
    if (route(trip, before - 1)) length_ -= before - trip.length;
}

bool Itinerary::attempt(const Edit& edit, int64_t slack) {
    if (store_.size() > store_limit_) collect_garbage();
    obstacle = -1;
    int first = size(), last = 0;
    int64_t growth = 0;  // counting each trip still to be added at its least
    for (int i : edit.dropped) first = std::min(first, i), last = std::max(last, i + 1), growth -= (*this)[i].length;
    for (const auto& [i, trip] : edit.added)
        first = std::min(first, i), last = std::max(last, i), growth += metric_(trip.to - trip.from);
    if (++work; growth > slack + kHope) return false;

    seek(first);
    const size_t stored = store_.size();
    draft_.clear();
    changed_.clear();  // the cells on which the draft differs from the plan, at this point of both
    auto toggle = [&](const Trip& trip) {
        for (Cell cell : {trip.from, trip.to})
            if (!std::erase(changed_, cell)) changed_.push_back(cell);
    };
    auto make = [&](Trip trip, bool is_new) {
        ++work;
        if (robot_.grid.has(trip.to) || !may_leave(trip.from)) return false;
        if (is_new || passes(trip, changed_) || (kDimension == 3 && coloured_)) {
            Trip old = trip;
            growth -= is_new ? metric_(trip.to - trip.from) : trip.length;
            if (!route(trip, slack + kHope - growth)) return false;
            growth += trip.length;
            if (!is_new && std::ranges::equal(path(old), path(trip))) store_.resize(store_.size() - trip.length), trip = old;
        }
        shift(trip.from, trip.to);
        draft_.push_back(trip);
        return true;
    };
    auto replay = [&] {
        auto addition = edit.added.begin();
        for (int i = first;; ++i) {
            for (; addition != edit.added.end() && addition->before == i; ++addition) {
                if (addition->trip.from != addition->trip.to && !make(addition->trip, true)) return false;
                toggle(addition->trip);
            }
            if (i == last) return growth <= slack && changed_.empty();
            if (std::ranges::count(edit.dropped, i)) toggle((*this)[i]);
            else if (!make((*this)[i], false)) return obstacle = i, false;
        }
    };
    if (!replay()) {
        for (; !draft_.empty(); draft_.pop_back()) shift(draft_.back().to, draft_.back().from);
        store_.resize(stored);
        return false;
    }
    future_.resize(future_.size() - (last - first));
    past_.insert(past_.end(), draft_.begin(), draft_.end());
    length_ += growth;
    return true;
}

void Itinerary::collect_garbage() {
    Moves kept;
    for (auto* trips : {&past_, &future_, &saved_})
        for (Trip& trip : *trips) {
            if (trip.first < original_.size()) continue;
            auto moves = path(trip);
            trip.first = uint32_t(original_.size() + kept.size());
            kept.insert(kept.end(), moves.begin(), moves.end());
        }
    store_ = std::move(kept);
    store_limit_ = 2 * store_.size() + size() + (1 << 16);
}

void Itinerary::save() {
    seek(0);
    saved_ = future_;
}

void Itinerary::restore() {
    seek(0);
    future_ = saved_;
    measure();
}

std::pair<Moves, std::vector<std::pair<size_t, size_t>>> Itinerary::result(const std::vector<size_t>& run_ends) const {
    Moves moves;
    moves.reserve(length_);
    std::vector<std::pair<size_t, size_t>> runs;
    const Trip tail{{}, {}, 0, tail_, tail_, uint32_t(original_.size() - tail_)};
    for (int i = 0; i < size() + (tail.length > 0); ++i) {
        const Trip& trip = i < size() ? (*this)[i] : tail;
        moves.insert(moves.end(), path(trip).begin(), path(trip).end());
        for (size_t done = 0, count; done < trip.length && !run_ends.empty(); done += count) {
            size_t run = std::ranges::upper_bound(run_ends, trip.origin + done) - run_ends.begin();
            count = trip.length - done;
            if (trip.first < original_.size()) count = std::min(count, run_ends.at(run) - trip.origin - done);
            if (runs.empty() || runs.back().first != run) runs.emplace_back(run, 0);
            runs.back().second += count;
        }
    }
    return {std::move(moves), std::move(runs)};
}

}  // namespace pivotplan::KERNEL
