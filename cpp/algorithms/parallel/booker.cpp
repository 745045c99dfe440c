#include "booker.hpp"

#include <queue>
#include <stdexcept>

namespace pivotplan::KERNEL {
namespace {

// A cycle's witness is looked for afresh if it would keep the module waiting for more than so many steps. That
// search may visit so many modules for each one of the witness at hand.
constexpr Step kPatience = 8;
constexpr size_t kSearchPerWitness = 8;

void raise(Step& step, Step floor) { step = std::max(step, floor); }

}  // namespace

Step Booker::book(Move move, bool departs, bool arrives, Watch& watch) {
    Step step = departs ? lift(move.from, watch) : last_step_ + 1;
    const Rule* rule = rules_.match(settled_, move, paint_);
    if (!rule) throw std::invalid_argument("a move fits no rule");
    supports_.swap(last_supports_);
    find_supports(*rule, move);
    raise(step, passage(move.from, *rule));
    if (rule->needs_contact) raise(step, at(supports_.back()).since);
    if (arrives) raise(step, arrival(move.to()));

    table_[move.from].clear = step + 1;
    for (Cell offset : rule->swept) table_[move.from + offset].clear = step + 1;
    for (Cell cell : supports_) raise(table_[cell].until, step + 1);
    if (departs) {
        for (Cell cell : witness_) raise(table_[cell].until, step);
        table_[move.from].since = step;
    } else if (step > last_step_ + 1) {  // while it waits, it hangs on what it landed on
        for (Cell cell : last_supports_) raise(table_[cell].until, step);
    }
    if (arrives) {
        settled_.put(move.to(), paint_);
        table_[move.to()].since = step + 1;
    }
    return last_step_ = step;
}

// The witness is the cells that prove the module to be no cut vertex: its neighbours, full or empty, and paths
// that join the full ones.
std::optional<Step> Booker::departure(Cell cell, Watch& watch) {
    witness_.clear();
    for (Cell side : rules_.ring()) witness_.push_back(cell + side);
    const CutTest test = settled_.test_cut(cell, INT64_MAX, &witness_);
    watch.tick(test.steps);
    if (test.answer != CutTest::kSpare) return std::nullopt;
    auto settled_since = [&](size_t count) {
        Step step = at(cell).until;
        for (size_t i = 0; i < count; ++i) raise(step, at(witness_[i]).since);
        return step;
    };
    const Step earliest = settled_since(rules_.ring().size()), step = settled_since(witness_.size());
    if (!test.steps || step <= earliest + kPatience) return step;
    seek_older_witness(cell, earliest, step, watch);
    return settled_since(witness_.size());
}

// The cut test's paths follow the surface, where modules have settled last. This floods the oldest modules
// first, and replaces those paths if it joins the neighbours through modules that settled before `latest`.
void Booker::seek_older_witness(Cell cell, Step earliest, Step latest, Watch& watch) {
    struct Wet {
        Cell cell;
        int32_t parent;
    };
    const Cells& ring = rules_.ring();
    Cells wanted;
    for (Cell side : ring)
        if (settled_.has(cell + side)) wanted.push_back(cell + side);
    std::vector<Wet> wet{{wanted[0], -1}};
    std::priority_queue<std::pair<Step, int32_t>, std::vector<std::pair<Step, int32_t>>, std::greater<>> queue;
    queue.emplace(earliest, 0);
    marks_.clear();
    marks_.claim(cell, 0);
    marks_.claim(wanted[0], 0);
    auto joined = [&] { return std::ranges::all_of(wanted, [&](Cell c) { return marks_.find(c) != Marks::kNone; }); };
    for (const size_t most = kSearchPerWitness * witness_.size(); !joined();) {
        if (queue.empty() || wet.size() > most) return;
        const int32_t index = queue.top().second;
        queue.pop();
        watch.tick(4);
        for (Cell side : ring) {
            const Cell next = wet[index].cell + side;
            if (!settled_.has(next) || at(next).since >= latest) continue;
            if (marks_.claim(next, int32_t(wet.size())) != Marks::kNone) continue;
            queue.emplace(std::max(at(next).since, earliest), int32_t(wet.size()));
            wet.push_back({next, index});
        }
    }
    witness_.resize(ring.size());
    for (Cell end : wanted)
        for (int32_t index = marks_.find(end); index > 0; index = wet[index].parent) witness_.push_back(wet[index].cell);
}

Step Booker::passage(Cell from, const Rule& rule) const {
    Step step = at(from).clear;
    for (Cell offset : rule.swept) raise(step, at(from + offset).clear);
    for (Cell offset : rule.supports) raise(step, at(from + offset).since);
    return step;
}

// One of them touches the landing. If the rule does not see to that, it is the last.
void Booker::find_supports(const Rule& rule, Move move) {
    supports_.clear();
    for (Cell offset : rule.supports) supports_.push_back(move.from + offset);
    if (!rule.needs_contact) return;
    auto is_full = [&](Cell step) { return settled_.has(move.to() + step); };
    supports_.push_back(move.to() + *std::ranges::find_if(rules_.ring(), is_full));
}

Step Booker::lift(Cell cell, Watch& watch) {
    if (!settled_.has(cell)) throw std::invalid_argument("a move starts on an empty cell");
    paint_ = settled_.lift(cell);
    const std::optional<Step> step = departure(cell, watch);
    if (!step) throw std::invalid_argument("a move breaks the backbone");
    return *step;
}

}  // namespace pivotplan::KERNEL
