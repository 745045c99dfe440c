// A move *writes* the cells that it sweeps and *reads* those that hold it. It waits for each earlier move that
// wrote one of its cells, or read one that it writes. The steps of a plan are then those of its longest chain of
// waits. This is the Booker's rule without its witnesses, and it is the same backwards.
//
// So cut the plan after a window of trips. Each cell has a *head*, the longest chain before the cut that ends
// there, and a *tail*, the longest after it that begins there. The longest chain has the largest sum of the two.
// An edit within the window changes only heads, and is judged by timing the window alone.
#include "hasten.hpp"

#include "direct/anneal.hpp"

namespace pivotplan::KERNEL {
namespace {

using namespace direct;

// Trials found a broad optimum round these.
constexpr size_t kWindow = 40;     // trips that are edited together
constexpr int64_t kToll = 2;       // what one more move costs, in 256ths of a step
constexpr int64_t kGrowth = 800;   // the mean of what an edit may add before it is judged, in 256ths of a move
constexpr int32_t kStepsPerHalving = 20, kMostHalving = 10;  // a quick plan needs a sharper maximum

// Chains weigh from 2^-20 to 2^8 times as much as the longest did at first. Their sum then fits 64 bits.
constexpr int32_t kHalvings = 20, kDoublings = 8;

// The longest chains that end with a write to a cell, and with any use of it.
struct Chains {
    int32_t to_write = 0, to_use = 0;
};

struct Record {
    Chains head, tail;
    Chains draft;  // the head after the moves that are being weighed
};

// The cells that one move uses, as indices of their records.
struct Uses {
    const Rule* rule;
    std::vector<int32_t> written, read;
};

class Timeline {
public:
    // The cut is before the first window.
    Timeline(const Task& task, const std::vector<Stretch>& windows)
        : robot_(robot_of(task, *task.rules[0], windows[0].start)), later_tails_(windows.size()) {
        for (const Stretch& window : windows) make(window.moves);
        for (size_t i = windows.size(); i--;) {
            take_back(windows[i].moves);
            forget_visits();
            std::vector<Uses> all;
            each_use(windows[i].moves, [&](const Uses& uses) { all.push_back(uses); });
            take_back(windows[i].moves);
            for (const Visit& visit : visits_) later_tails_[i].emplace_back(visit.index, records_[visit.index].tail);
            for (size_t move = all.size(); move--;) extend(all[move], &Record::tail);
        }
        for (const Record& record : records_) longest_ = std::max(longest_, record.tail.to_use);
        halving_ = std::clamp(longest_ / kStepsPerHalving, 1, kMostHalving);
    }

    // The steps by which a chain is shorter than another that weighs twice as much.
    int32_t halving() const { return halving_; }

    // Takes the window out of the tails. Its moves, or others in their place, are then weighed and settled.
    void open(size_t window) {
        forget_visits();
        for (auto [index, tail] : later_tails_[window]) records_[index].tail = tail;
        unvisited_weight_ = 0;
        for (Record& record : records_) {
            record.draft = record.head;
            unvisited_weight_ += weight(record);
        }
    }

    // A soft maximum of all chains, so that those count too which are nearly the longest.
    int64_t weigh(const Moves& moves) {
        each_use(moves, [&](const Uses& uses) { extend(uses, &Record::draft); });
        take_back(moves);
        int64_t total = unvisited_weight_;
        for (const Visit& visit : visits_) {
            Record& record = records_[visit.index];
            total += weight(record);
            record.draft = record.head;
        }
        return total;
    }

    void settle(const Moves& moves) {
        each_use(moves, [&](const Uses& uses) { extend(uses, &Record::head); });
    }

private:
    // A cell that this window's moves have used. Finding cells takes most of the time, so it is done once.
    struct Visit {
        int32_t index;
        std::vector<Uses> moves;  // that set out from it
    };

    void forget_visits() {
        visited_.clear();
        visits_.clear();
    }

    // Returns the number of the visit.
    int32_t visit(Cell cell) {
        if (const int32_t known = visited_.claim(cell, int32_t(visits_.size())); known != Marks::kNone) return known;
        if (indices_.insert(cell, int32_t(records_.size()))) records_.emplace_back();
        visits_.push_back({indices_[cell], {}});
        unvisited_weight_ -= weight(records_[visits_.back().index]);
        return int32_t(visits_.size()) - 1;
    }

    int32_t index_of(Cell cell) {
        const int32_t number = visit(cell);
        return visits_[number].index;
    }

    const Uses& uses_of(Cell from, const Rule& rule) {
        const int32_t number = visit(from);
        for (const Uses& uses : visits_[number].moves)
            if (uses.rule == &rule) return uses;
        Uses uses{&rule, {index_of(from)}, {}};
        for (Cell offset : rule.swept) uses.written.push_back(index_of(from + offset));
        for (Cell offset : rule.supports) uses.read.push_back(index_of(from + offset));
        return visits_[number].moves.emplace_back(std::move(uses));
    }

    // Makes the moves, and calls `tell` with the uses of each. The first of a trip also reads all its neighbours.
    template <typename Tell>
    void each_use(const Moves& moves, Tell tell) {
        Grid& grid = robot_.grid;
        for (size_t i = 0; i < moves.size();) {
            const Cell from = moves[i].from;
            const Paint paint = grid.lift(from);
            departure_ = uses_of(from, *robot_.rules.match(grid, moves[i], paint));
            for (Cell side : grid.ring())
                if (grid.has(from + side)) departure_.read.push_back(index_of(from + side));
            tell(departure_);
            while (++i < moves.size() && moves[i].from == moves[i - 1].to())
                tell(uses_of(moves[i].from, *robot_.rules.match(grid, moves[i], paint)));
            grid.put(moves[i - 1].to(), paint);
        }
    }

    void make(const Moves& moves) {
        for (Move move : moves) robot_.grid.shift(move.from, move.to());
    }

    void take_back(const Moves& moves) {
        for (size_t last = moves.size(); last;) {
            size_t first = last - 1;
            while (first && moves[first - 1].to() == moves[first].from) --first;
            robot_.grid.put(moves[first].from, robot_.grid.lift(moves[last - 1].to()));
            last = first;
        }
    }

    // Adds a move to the heads, the tails or the drafts.
    void extend(const Uses& uses, Chains Record::*chains) {
        int32_t length = 0;
        for (int32_t index : uses.written) length = std::max(length, (records_[index].*chains).to_use);
        for (int32_t index : uses.read) length = std::max(length, (records_[index].*chains).to_write);
        ++length;
        for (int32_t index : uses.written) records_[index].*chains = {length, length};
        for (int32_t index : uses.read) {
            int32_t& to_use = (records_[index].*chains).to_use;
            to_use = std::max(to_use, length);
        }
    }

    // That of the longest chain through the cell. It doubles with every `halving_` steps, and is linear between.
    int64_t weight(const Record& record) const {
        const Chains head = record.draft, tail = record.tail;
        const int32_t length = std::max(head.to_write + tail.to_use, head.to_use + tail.to_write);
        const int32_t above = std::clamp(length - longest_, -kHalvings * halving_, kDoublings * halving_);
        const int32_t rung = above + kHalvings * halving_;
        return int64_t(halving_ + rung % halving_) << rung / halving_;
    }

    Robot robot_;
    CellMap<int32_t> indices_;
    std::vector<Record> records_;
    std::vector<std::vector<std::pair<int32_t, Chains>>> later_tails_;  // by window: its cells' tails without it
    Marks visited_;
    std::vector<Visit> visits_;
    Uses departure_;
    int64_t unvisited_weight_ = 0;
    int32_t longest_ = 0, halving_ = 1;
};

// The window must be open.
Stretch hastened_window(const Task& task, const Stretch& window, Timeline& timeline, Pass pass, Random& random,
                        Watch& watch) {
    int64_t weight = timeline.weigh(window.moves);
    int64_t length = int64_t(window.moves.size());
    auto judge = [&](const Moves& draft) {
        const int64_t spare = random.exponential(pass.heat) - kToll * (int64_t(draft.size()) - length);
        const int64_t per_256th = weight / (370 * timeline.halving());  // the weight's slope; 370 is 256 / ln 2
        const int64_t drafted = timeline.weigh(draft);
        if (drafted - weight > spare * per_256th) return false;
        weight = drafted;
        length = int64_t(draft.size());
        return true;
    };
    const Cooling steady{.hot = kGrowth, .cold = kGrowth, .work = pass.work * length, .rough = false};
    return annealed(task, window, steady, random.bits(), watch, judge);
}

}  // namespace

Stretch hastened(const Task& task, const Stretch& stretch, Pass pass, Share share, Watch& watch) {
    const std::vector<Stretch> windows = stretch.split(1 + Random(pass.seed).below(kWindow), kWindow);
    const size_t first = windows.size() * share.part / share.parts;
    const size_t last = windows.size() * (share.part + 1) / share.parts;
    Timeline timeline(task, windows);
    Random random(pass.seed + 1 + share.part);
    Stretch result{windows[first].start, {}, {}};
    for (size_t i = 0; i < last; ++i) {
        timeline.open(i);
        const Stretch made = i < first ? windows[i] : hastened_window(task, windows[i], timeline, pass, random, watch);
        timeline.settle(made.moves);
        if (i >= first) result.append(made);
    }
    return result;
}

}  // namespace pivotplan::KERNEL
