#include "itinerary.hpp"

#include <stdexcept>

namespace pivotplan::KERNEL::direct {
namespace {

constexpr int kHope = 1;  // an edit may overspend by this much on the way, as later trips may gain
constexpr int kTripsPerBookmark = 16;  // more bookmarks cost more to keep up than they save
constexpr int kMargin = 2;     // moves on each side of a section, so that a new route can swing out
constexpr int kLeastKept = 8;  // moves; where less of a path could be kept, all is routed anew

// A footprint has 8 x 8 blocks in the plane and 4 x 4 x 4 in space, and then repeats. A block is 4 cells wide.
constexpr int kBlockBits = 6 / kDimension, kBlocks = 1 << kBlockBits;

// How far from a move's start its legality is decided. In space a landing may need any neighbour.
constexpr int kReach = kDimension == 2 ? kSight : kSight + 1;

// The blocks that meet the box of cells within `radius` of a cell.
uint64_t blocks_round(Cell cell, int radius) {
    uint64_t blocks = 1;
    for (int axis = 0; axis < kDimension; ++axis) {
        const int first = (cell[axis] - radius) >> 2;
        const int last = std::min((cell[axis] + radius) >> 2, first + kBlocks - 1);
        uint64_t spread = 0;
        for (int block = first; block <= last; ++block)
            spread |= blocks << ((block & (kBlocks - 1)) << kBlockBits * axis);
        blocks = spread;
    }
    return blocks;
}

}  // namespace

Itinerary::Itinerary(const Task& task, const Stretch& stretch)
    : task_(task), rules_(*task.rules[0]), first_kinds_(stretch.start.size()), length_(int64_t(stretch.moves.size())) {
    only_kind_ = stretch.start[0].second;
    for (auto [cell, kind] : stretch.start) {
        first_kinds_[cell] = kind;
        if (kind != only_kind_) only_kind_ = kNothing;
    }
    CellMap<Kind> kinds = first_kinds_;
    const Moves& moves = stretch.moves;
    for (auto [first, last, credit] : stretch.trips()) {
        const Trip trip{moves[first].from, moves[last - 1].to(), kinds[moves[first].from], credit};
        kinds[trip.to] = trip.kind;
        if (trip.from == trip.to) {
            length_ -= int64_t(last - first);
            continue;
        }
        entries_.push_back({trip, uint32_t(paths_.size()), 0});
        paths_.emplace_back(moves.begin() + first, moves.begin() + last);
    }

    // A bookmark costs a copy of the robot, and saves time in proportion to the trips.
    const size_t count = std::clamp<size_t>(
        std::min(entries_.size() / kTripsPerBookmark, 64 * entries_.size() / stretch.start.size()), 2, 32);
    Robot robot = robot_of(task, rules_, stretch.start);
    for (int time = 0; time <= size(); ++time) {
        while (bookmarks_.size() < count && bookmarks_.size() * size() <= time * count) {
            bookmarks_.push_back({robot, time});
            bookmark_times_.push_back(time);
        }
        if (time == size()) break;
        Entry& entry = entries_[time];
        if (!spares(robot.grid, entry)) throw std::invalid_argument("a move breaks the backbone");
        footprints_.push_back(footprint(entry));
        robot.grid.shift(entry.trip.from, entry.trip.to);
    }
    work += int64_t(count * stretch.start.size() / 8 + moves.size());
}

void Itinerary::write(Stretch& stretch) const {
    stretch.moves.clear();
    stretch.credits.clear();
    for (const Entry& entry : entries_) {
        const Moves& moves = paths_[entry.path];
        stretch.moves.insert(stretch.moves.end(), moves.begin(), moves.end());
        stretch.credit(entry.trip.credit, moves.size());
    }
}

uint64_t Itinerary::footprint(Cell cell) {
    int block = 0;
    for (int axis = 0; axis < kDimension; ++axis) block |= (cell[axis] >> 2 & (kBlocks - 1)) << kBlockBits * axis;
    return uint64_t(1) << block;
}

uint64_t Itinerary::footprint(const Entry& entry) const {
    uint64_t blocks = blocks_round(entry.trip.from, entry.radius);
    for (Move move : paths_[entry.path]) blocks |= blocks_round(move.from, kReach);
    return blocks;
}

int Itinerary::next_near(int time, int step, uint64_t blocks) {
    const int from = time;
    do time += step;
    while (unsigned(time) < footprints_.size() && !(footprints_[time] & blocks));
    work += std::abs(time - from) / 32;
    return time;
}

int Itinerary::next_visit(int time, int step, Cell cell) {
    const int from = time;
    do time += step;
    while (unsigned(time) < entries_.size() && entries_[time].trip.from != cell && entries_[time].trip.to != cell);
    work += 1 + std::abs(time - from) / 16;
    return time;
}

Kind Itinerary::kind_at(int time, Cell cell) {
    if (only_kind_) return only_kind_;
    const int before = next_visit(time, -1, cell);
    return before < 0 ? first_kinds_[cell] : entries_[before].trip.kind;
}

Itinerary::Bookmark& Itinerary::seek(int time) {
    // Bookmarks stay in order, as the nearest one moves.
    size_t nearest = std::ranges::lower_bound(bookmark_times_, time) - bookmark_times_.begin();
    if (nearest == bookmark_times_.size() ||
        (nearest && time - bookmark_times_[nearest - 1] < bookmark_times_[nearest] - time))
        --nearest;
    bookmark_times_[nearest] = time;
    slide(bookmarks_[nearest], time);
    return bookmarks_[nearest];
}

void Itinerary::slide(Bookmark& bookmark, int time) {
    work += 1 + std::abs(time - bookmark.time) / 2;
    Grid& grid = bookmark.robot.grid;
    for (; bookmark.time < time; ++bookmark.time) grid.shift((*this)[bookmark.time].from, (*this)[bookmark.time].to);
    for (; bookmark.time > time; --bookmark.time)
        grid.shift((*this)[bookmark.time - 1].to, (*this)[bookmark.time - 1].from);
}

// Brings the differences between the draft and the plan past one change. False if it makes no sense there.
bool Itinerary::note(const Edit::Change& change) {
    const Trip& trip = change.trip;
    for (auto [cell, before, after] :
         {std::tuple(trip.from, trip.kind, kNothing), std::tuple(trip.to, kNothing, trip.kind)}) {
        auto found = std::ranges::find(differences_, cell, &Difference::cell);
        Difference& difference =
            found == differences_.end() ? differences_.emplace_back(Difference{cell, before, before}) : *found;
        Kind& held = change.adds ? difference.draft : difference.old;
        if (held != before) return false;
        held = after;
        if (difference.old != difference.draft) continue;
        difference = differences_.back();
        differences_.pop_back();
    }
    return true;
}

void Itinerary::differences_before(const Edit& edit, size_t change) {
    differences_.clear();
    for (size_t i = 0; i < change; ++i) note(edit.changes[i]);
}

void Itinerary::show(Grid& grid, bool draft) const {
    for (const Difference& difference : differences_) {
        const Kind kind = draft ? difference.draft : difference.old;
        if (kind) grid.put(difference.cell, task_.paints[kind]);
        else grid.discard(difference.cell);
    }
}

bool Itinerary::spares(Grid& grid, Entry& entry) {
    const CutTest test = grid.test_cut(entry.trip.from);
    work += 1 + test.steps / 3;
    entry.radius = int32_t(
        std::min<int64_t>(1 + test.steps / (kDimension == 2 ? 2 : 4) + (kDimension == 3 && test.steps), 1 << 20));
    return test.answer == CutTest::kSpare;
}

// Finds a shortest route, if there is one of at most `most` moves.
bool Itinerary::route(Robot& robot, const Trip& trip, int64_t most, Moves& path) {
    const int arrival = flood_.route(robot, task_.metric, trip.from, trip.from, trip.to, most);
    work += 2 + flood_.size() * (kDimension == 2 ? 1 : 2);
    if (arrival == Marks::kNone) return false;
    path.clear();
    flood_.trace(arrival, path);
    return true;
}

bool Itinerary::still_fits(Robot& robot, const Entry& entry) {
    const Paint paint = robot.grid.lift(entry.trip.from);
    const Moves& moves = paths_[entry.path];
    const bool fits = std::ranges::all_of(moves, [&](Move move) { return rules_.match(robot.grid, move, paint); });
    robot.grid.put(entry.trip.from, paint);
    work += 1 + int64_t(moves.size()) / 2;
    return fits;
}

uint32_t Itinerary::new_path() {
    if (spare_paths_.empty()) {
        spare_paths_.push_back(uint32_t(paths_.size()));
        paths_.emplace_back();
    }
    drafted_paths_.push_back(spare_paths_.back());
    spare_paths_.pop_back();
    return drafted_paths_.back();
}

// Finds which of the trip's moves the differences touch, and whether its backbone. False if they touch its ends.
bool Itinerary::affects(const Entry& entry, Section& section, bool& backbone) {
    const Moves& moves = paths_[entry.path];
    for (const Difference& difference : differences_) {
        if (difference.cell == entry.trip.from || difference.cell == entry.trip.to) return false;
        if (task_.paints[difference.old] == task_.paints[difference.draft] && difference.old && difference.draft)
            continue;
        backbone |= extent(difference.cell - entry.trip.from) <= (difference.draft ? 1 : entry.radius);
        for (int i = 0; i < int(moves.size());) {
            const int far = extent(difference.cell - moves[i].from);
            if (far <= kReach) section = {std::min(section.first, i), std::max(section.last, i)};
            i += std::max(1, (far - kReach) / kSight);  // no move goes further than it sees
        }
    }
    work += 1;
    return true;
}

// Gives the trip a new path, at most `slack` moves longer. Of a long path only the section is routed anew.
bool Itinerary::mend(Robot& robot, Entry& entry, Section section, int64_t slack) {
    const Moves& old = paths_[entry.path];
    const int length = int(old.size());
    const int first = std::max(section.first - kMargin, 0);
    const int last = std::min(section.last + kMargin, length - 1);
    entry.path = new_path();
    Moves& path = paths_[entry.path];
    if (length - (last - first) < kLeastKept || old[first].from == old[last].to())
        return route(robot, entry.trip, length + slack, path);
    const int64_t most = last - first + 1 + slack;
    const int arrival = flood_.route(robot, task_.metric, entry.trip.from, old[first].from, old[last].to(), most);
    work += 2 + flood_.size() * (kDimension - 1) + length / 16;
    if (arrival == Marks::kNone) return false;
    path.assign(old.begin(), old.begin() + first);
    flood_.trace(arrival, path);
    path.insert(path.end(), old.begin() + last + 1, old.end());
    return true;
}

bool Itinerary::draft_additions(const Edit& edit, int64_t slack, int64_t& growth) {
    for (size_t i = 0; i < edit.changes.size(); ++i) {
        const auto& [time, adds, trip] = edit.changes[i];
        if (!adds) continue;
        Robot& robot = seek(time).robot;
        differences_before(edit, i);
        // A difference is only as old as the changes that made it. Other trips may yet be found to spoil it.
        for (const Difference& difference : differences_)
            if (robot.grid.has(difference.cell) != bool(difference.old)) return false;
        Entry entry{trip, new_path(), 0};
        growth -= task_.metric(trip.to - trip.from);
        const int64_t most = slack + kHope - growth;
        show(robot.grid, true);
        const bool made = robot.grid.has(trip.from) && !robot.grid.has(trip.to) && !robot.fixed.has(trip.from) &&
                          route(robot, trip, most, paths_[entry.path]) && spares(robot.grid, entry);
        show(robot.grid, false);
        if (!made) return false;
        growth += int64_t(paths_[entry.path].size());
        added_.push_back({time, entry});
    }
    return true;
}

bool Itinerary::draft_the_rest(const Edit& edit, int64_t slack, int64_t& growth) {
    differences_.clear();
    for (size_t i = 0; i + 1 < edit.changes.size(); ++i) {
        note(edit.changes[i]);
        uint64_t blocks = 0;
        for (const Difference& difference : differences_) blocks |= footprint(difference.cell);
        const int first = edit.changes[i].time + !edit.changes[i].adds, last = edit.changes[i + 1].time;
        work += (last - first) / 32;
        for (int time = first; time < last; ++time) {
            if (!(footprints_[time] & blocks)) continue;
            Entry entry = entries_[time];
            Section section;
            bool retest = false;
            obstacle = time;
            if (!affects(entry, section, retest)) return false;
            const bool reroute = section.last >= 0;
            if (!reroute && !retest) continue;
            Robot& robot = seek(time).robot;
            show(robot.grid, true);
            bool made = true;
            const int64_t before = int64_t(paths_[entry.path].size());
            if (reroute && !(before <= task_.metric(entry.trip.to - entry.trip.from) && still_fits(robot, entry))) {
                made = mend(robot, entry, section, slack + kHope - growth);
                growth += int64_t(paths_[entry.path].size()) - before;
            }
            made = made && (!retest || spares(robot.grid, entry));
            show(robot.grid, false);
            if (!made) return false;
            altered_.push_back({time, entry});
        }
    }
    obstacle = -1;
    return true;
}

bool Itinerary::attempt(Edit& edit, int64_t slack) {
    obstacle = -1;
    work += 2;
    auto& changes = edit.changes;
    std::erase_if(changes, [](const Edit::Change& change) { return change.trip.from == change.trip.to; });
    int64_t growth = 0;  // counting each trip still to be routed at its least
    for (const auto& [time, adds, trip] : changes)
        growth += adds ? task_.metric(trip.to - trip.from) : -int64_t(path(time).size());
    if (growth > slack + kHope) return false;
    for (size_t i = 1; i < changes.size(); ++i)  // a stable sort, with additions before the drop of their time
        for (size_t j = i; j && 2 * changes[j].time - changes[j].adds < 2 * changes[j - 1].time - changes[j - 1].adds;
             --j)
            std::swap(changes[j], changes[j - 1]);
    differences_.clear();
    if (!std::ranges::all_of(changes, [&](const Edit::Change& change) { return note(change); })) return false;
    if (!differences_.empty()) return false;

    added_.clear();
    altered_.clear();
    drafted_paths_.clear();
    const bool legal = draft_additions(edit, slack, growth) && draft_the_rest(edit, slack, growth);
    if (!legal || growth > slack || !approved(edit)) {
        spare_paths_.insert(spare_paths_.end(), drafted_paths_.begin(), drafted_paths_.end());
        return false;
    }
    adopt(edit);
    length_ += growth;
    return true;
}

bool Itinerary::approved(const Edit& edit) {
    if (!judge) return true;
    drafted_moves_.clear();
    auto append = [&](const Entry& entry) {
        const Moves& moves = paths_[entry.path];
        drafted_moves_.insert(drafted_moves_.end(), moves.begin(), moves.end());
    };
    auto change = edit.changes.begin();
    auto added = added_.begin(), altered = altered_.begin();
    for (int time = 0; time <= size(); ++time) {
        bool kept = time < size();
        for (; change != edit.changes.end() && change->time == time; ++change) {
            if (change->adds) append(added++->entry);
            else kept = false;
        }
        if (kept) append(altered != altered_.end() && altered->time == time ? altered++->entry : entries_[time]);
    }
    work += int64_t(drafted_moves_.size());
    return judge(drafted_moves_);
}

void Itinerary::adopt(const Edit& edit) {
    const auto& changes = edit.changes;
    differences_.clear();
    size_t passed = 0;
    int gained = 0;
    for (size_t i = 0; i < bookmarks_.size(); ++i) {
        for (; passed < changes.size() && changes[passed].time < bookmark_times_[i]; ++passed) {
            note(changes[passed]);
            gained += changes[passed].adds ? 1 : -1;
        }
        show(bookmarks_[i].robot.grid, true);
        bookmarks_[i].time = bookmark_times_[i] += gained;
    }
    for (const auto& [time, entry] : altered_) {
        if (entry.path != entries_[time].path) spare_paths_.push_back(entries_[time].path);
        entries_[time] = entry;
        footprints_[time] = footprint(entry);
    }
    for (size_t i = changes.size(); i--;) {
        const int time = changes[i].time;
        if (changes[i].adds) {
            entries_.insert(entries_.begin() + time, added_.back().entry);
            footprints_.insert(footprints_.begin() + time, footprint(added_.back().entry));
            added_.pop_back();
        } else {
            spare_paths_.push_back(entries_[time].path);
            entries_.erase(entries_.begin() + time);
            footprints_.erase(footprints_.begin() + time);
        }
        work += 2 + (size() - time) / 32;
    }
}

}  // namespace pivotplan::KERNEL::direct
