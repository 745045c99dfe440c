#include "builder.hpp"

namespace pivotplan::KERNEL::direct {
namespace {

// These were fitted to seeded tasks, for short plans at little work.
constexpr int64_t kFrugalPrice = 134, kBoldPrice = 2000;  // at first; about moves for each pair that is laid open
constexpr int kRivalDigs = 5;
constexpr int64_t kDigOverhead = 60;  // moves, so that a tiny gain does not win by its tiny cost
constexpr int kMostSites = 60, kSitesOfALargeDepot = 20;

// How much is left to do. A buried stray counts twice.
int64_t trouble(const Survey& survey) {
    return 16 * int64_t(survey.strays.size()) + 20 * int64_t(survey.buried.size());
}

}  // namespace

Builder::Builder(const Task& task, uint64_t seed, Temper temper, int first, Tactic tactic)
    : temper(temper), ends_(task), random_(seed), melter_(ends_, random_.bits()), digger_(ends_, random_.bits()),
      first_(first), tactic_(std::move(tactic)), price_(temper == Temper::kFrugal ? kFrugalPrice : kBoldPrice) {
    for (int side : {0, 1})
        if (temper == Temper::kDrastic && is_thin(ends_, side)) thin_sides_.push_back(side);
}

bool Builder::advance(int64_t until, Watch& watch) {
    for (; strays() && work() < until && !too_long() && watch.tick(1, int64_t(strays())); ++ends_.work) {
        if (!thin_sides_.empty()) {
            erode(watch);
        } else if (!std::exchange(transferred_, true)) {
            departures_ = transfer_both(watch);
            ends_.forget();
        } else if (work() >= next_dig_) {
            excavate(watch);
        } else {
            melter_.melt(watch);
        }
    }
    return !strays();
}

// Where erosion stalls, it begins again at another site.
void Builder::erode(Watch& watch) {
    const int side = thin_sides_.back();
    if (!eroder_) eroder_.emplace(ends_, side, random_.bits());
    if (eroder_->step(watch)) return;
    const size_t modules = ends_.robots[side].grid.size();
    sites_ += 4 * eroder_->stock() > modules ? kSitesOfALargeDepot : 1;
    if (10 * eroder_->stock() > 9 * modules || sites_ >= kMostSites) {
        thin_sides_.pop_back();
        sites_ = 0;
    }
    eroder_.reset();
}

// The sides transfer by turns until neither gets on. Returns the first one's departures.
Cells Builder::transfer_both(Watch& watch) {
    approach(ends_, watch);
    Cells departures;
    for (int turn = 0, idle = 0; strays() && idle < 2 && !too_long() && watch.tick(1); ++turn) {
        const Ends::Moment before = ends_.moment();
        const int64_t pairs = int64_t(strays());
        const int64_t apart = ends_.apart();
        const int64_t length = int64_t(ends_.length());
        Cells left = transfer(ends_, (first_ + turn) % 2, tactic_, watch);
        if (!turn) departures = std::move(left);
        tactic_.peeling.clear();
        // A few long detours are left to melting, which may find a shorter way.
        const int64_t filled = pairs - int64_t(strays());
        const int64_t fair = 3 * (apart - ends_.apart()) / 2 + 18 * filled;
        if (strays() && filled < 16 && int64_t(ends_.length()) - length > fair) ends_.take_back(before);
        idle = int64_t(strays()) < pairs ? 0 : idle + 1;
    }
    return departures;
}

// Tries a few digs, each with the transfers that it allows, and keeps the one that does most for its moves, if that
// is within the price. The price follows what digs cost, and the longer they fail the more work melting gets.
void Builder::excavate(Watch& watch) {
    const int64_t began = work();
    const Survey survey(ends_);
    const Ends::Moment before = ends_.moment();
    const int64_t length = int64_t(ends_.length());
    std::vector<Ends::Shift> best;
    int64_t least = price_;
    for (int trial = 0; trial < kRivalDigs && watch.tick(int64_t(ends_.robots[0].grid.size())); ++trial) {
        digger_.dig(survey, watch);
        transfer_both(watch);
        const int64_t gain = trouble(survey) - trouble(Survey(ends_));
        const int64_t price = 64 * (int64_t(ends_.length()) - length + kDigOverhead) / std::max<int64_t>(gain, 1);
        if (gain > 0 && price < least && !too_long()) {
            least = price;
            best = ends_.since(before);
        }
        ends_.take_back(before);
    }
    for (auto [side, from, to] : best) {
        const int64_t counted = work();
        ends_.send(side, from, to, INT32_MAX);
        if (!watch.tick(work() - counted)) break;
    }
    if (best.empty()) {
        price_ = std::min<int64_t>(1 + 3 * price_ / 2, 1 << 30);
        ++failed_digs_;
    } else {
        price_ -= 3 * (price_ - least) / 8;
        failed_digs_ = 0;
        melter_.rebase();
    }
    next_dig_ = work() + (work() - began) * std::min(1 + 5 * failed_digs_, 40) / 5;
}

Moves Builder::take_plan() {
    // The longer list of moves is not copied, as it may fill most of the memory.
    const int longer = ends_.robots[1].moves.size() > ends_.robots[0].moves.size();
    Moves moves = std::move(ends_.robots[longer].moves);
    const Moves& other = ends_.robots[!longer].moves;
    for (size_t i = other.size(); i--;) moves.push_back(other[i].reversed());
    if (!longer) return moves;
    std::ranges::reverse(moves);
    for (Move& move : moves) move = move.reversed();
    return moves;
}

// The start's moves are made, and then those of the target's trips that can be played backwards. The best moment
// on the way is kept, and a last transfer fills what it can.
Moves Builder::nearest(Watch& watch) const {
    Ends ends(ends_.task);
    Ends::Moment best = ends.moment();
    size_t fewest = ends.pairs().size();
    for (int side : {0, 1}) {
        Moves moves = ends_.robots[side].moves;
        if (side) std::ranges::reverse(moves);
        for (size_t next = 0; side && next < moves.size(); ++next) moves[next] = moves[next].reversed();
        for (size_t next = 0; next < moves.size() && watch.tick(32);) {
            const size_t first = next++;
            while (next < moves.size() && moves[next].from == moves[next - 1].to()) ++next;
            const Cell from = moves[first].from, to = moves[next - 1].to();
            if (from == to || !ends.robots[0].may_leave(from) || ends.robots[0].grid.has(to)) continue;
            if (!ends.send(0, from, to, int64_t(next - first) + 8) || ends.pairs().size() >= fewest) continue;
            fewest = ends.pairs().size();
            best = ends.moment();
        }
    }
    ends.take_back(best);
    if (fewest) transfer(ends, 0, {tactic_.pull, {}}, watch);
    return std::move(ends.robots[0].moves);
}

}  // namespace pivotplan::KERNEL::direct
