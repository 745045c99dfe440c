#include "replay.hpp"

#include <numeric>
#include <stdexcept>

#include "backbone.hpp"

namespace pivotplan::KERNEL {
namespace {

constexpr int64_t kLongestTest = 256;  // steps; a longer cut test costs more than settling a doubt
constexpr size_t kStretch = 4096;      // moves of a trip between two looks at the watch

class Replayer {
public:
    Replayer(Robot& robot, const Moves& moves, Watch& watch)
        : doubts(robot.grid), robot_(robot), moves_(moves), watch_(watch) {}

    // One module's run of moves. The backbone is the same throughout, so it is tested once.
    std::optional<Breach> trip(size_t first, size_t last) {
        paints_.clear();
        if (auto breach = lift(first)) return breach;
        const CutTest::Answer answer = test_cut(first);
        if (answer == CutTest::kCut) return Breach{Breach::kBackbone, first};
        if (answer == CutTest::kUnknown) doubts.raise(first);
        for (size_t i = first; i < last; i += kStretch)
            if (auto breach = stretch(i, std::min(i + kStretch, last))) return breach;
        land(last - 1, paints_[0]);
        return std::nullopt;
    }

    // The stayers are connected if no mover is a cut vertex as they are lifted one by one. Otherwise
    // there is a doubt: the mover may hold only other movers.
    std::optional<Breach> step(size_t first, size_t last) {
        std::optional<size_t> suspect;
        bool proved_cut = false;
        paints_.clear();
        claimed_.clear();
        for (size_t i = first; i < last; ++i) {
            if (auto breach = lift(i)) return breach;
            claimed_.claim(moves_[i].from, 0);
            const CutTest::Answer answer = proved_cut ? CutTest::kSpare : test_cut(i);
            proved_cut |= answer == CutTest::kCut;
            if (answer == CutTest::kCut || (answer == CutTest::kUnknown && !suspect)) suspect = i;
        }
        for (size_t i = first; i < last; ++i) {
            const Rule* rule = robot_.rules.match(robot_.grid, moves_[i], paints_[i - first]);
            if (!rule) return Breach{Breach::kMisfit, i};
            if (!robot_.may_land(moves_[i].to())) return Breach{Breach::kBlocked, i};
            for (Cell offset : rule->swept)
                if (claimed_.claim(moves_[i].from + offset, 0) != Marks::kNone) return Breach{Breach::kCollision, i};
        }
        if (suspect) doubts.raise(*suspect);
        for (size_t i = first; i < last; ++i) land(i, paints_[i - first]);
        return std::nullopt;
    }

    Doubts doubts;

private:
    // Part of a trip. Nearly all time goes here, so what can be asked once is not asked of each move.
    std::optional<Breach> stretch(size_t first, size_t last) {
        watch_.tick(int64_t(last - first), int64_t(first));
        const Rules& rules = robot_.rules;
        const Grid& grid = robot_.grid;
        const Move* moves = moves_.data();
        const Paint paint = paints_[0];
        const bool unhindered = !robot_.blocked.size() && extent(moves[first].from) <= kFarthest - kSight * int(kStretch);
        for (size_t i = first; i < last; ++i) {
            if (!rules.match(grid, moves[i], paint)) return Breach{Breach::kMisfit, i};
            if (!unhindered && !robot_.may_land(moves[i].to())) return Breach{Breach::kBlocked, i};
        }
        return std::nullopt;
    }

    std::optional<Breach> lift(size_t move) {
        const Cell cell = moves_[move].from;
        if (!robot_.grid.has(cell)) return Breach{Breach::kAbsent, move};
        if (robot_.fixed.has(cell)) return Breach{Breach::kFixed, move};
        paints_.push_back(robot_.grid.lift(cell));
        doubts.note(cell);
        return std::nullopt;
    }

    void land(size_t move, Paint paint) {
        robot_.grid.put(moves_[move].to(), paint);
        doubts.note(moves_[move].to());
    }

    CutTest::Answer test_cut(size_t move) {
        const CutTest test = robot_.grid.test_cut(moves_[move].from, kLongestTest);
        watch_.tick(2 + test.steps, int64_t(move));
        return test.answer;
    }

    Robot& robot_;
    const Moves& moves_;
    Watch& watch_;
    std::vector<Paint> paints_;  // of the lifted modules
    Marks claimed_;
};

}  // namespace

std::optional<Breach> replay(Robot& robot, const Moves& moves, const std::vector<uint32_t>& steps, Watch& watch) {
    if (!steps.empty() && std::accumulate(steps.begin(), steps.end(), size_t(0)) != moves.size())
        throw std::invalid_argument("the steps do not split the moves");
    auto size_of = [&](size_t step) -> size_t { return steps.empty() ? 1 : steps[step]; };
    Replayer replayer(robot, moves, watch);
    for (size_t first = 0, step = 0; first < moves.size();) {
        size_t last = first + size_of(step++);
        const bool alone = last == first + 1;
        for (; alone && last < moves.size() && size_of(step) == 1 && moves[last].from == moves[last - 1].to(); ++step)
            ++last;
        const std::optional<Breach> breach = alone ? replayer.trip(first, last) : replayer.step(first, last);
        first = last;
        // A doubt is older than the breach, and so comes first.
        if (breach || first == moves.size() || replayer.doubts.ripe())
            if (std::optional<size_t> split = replayer.doubts.settle(watch)) return Breach{Breach::kBackbone, *split};
        if (breach) return breach;
    }
    return std::nullopt;
}

}  // namespace pivotplan::KERNEL
