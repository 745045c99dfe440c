#include "search.hpp"

#include <atomic>
#include <future>
#include <span>
#include <stdexcept>

namespace pivotplan::KERNEL::search {
namespace {

constexpr size_t kSlices = 64, kBatchModules = 1 << 16;
constexpr size_t kThreadModules = 1500;  // the least that pays for starting a thread

}  // namespace

Search::Search(Task task, Options options)
    : task_(std::move(task)),
      options_(options),
      sceneries_{Scenery{task_, task_.rules[0]}, Scenery{task_, task_.rules[1]}},
      estimate_(task_),
      code_(task_),
      store_(code_.bytes()),
      harvests_(kSlices),
      best_(options.ceiling < 0 ? kNever : options.ceiling),
      bound_(options.floor) {
    workers_.emplace_back(sceneries_);
    plant(task_.start);
    side_ = 1;
    if (!task_.one_sided)
        for (const State& target : task_.targets) plant(target);
    else if (matches_a_target(task_.start))
        best_ = 0, meeting_ = task_.start;
}

void Search::plant(const State& root) {
    std::vector<uint8_t> code(code_.bytes() + Code::kSlack);
    Estimate::Profile profile;
    estimate_.describe(root, profile);
    if (!code_.pack(root, code.data())) throw std::logic_error("an end has no code");
    while (!store_.make_room(1)) continue;
    uint64_t hash = store_.hash(code.data());
    if (store_.find(code.data(), hash).by_side[!side_] != Store::kNone) best_ = 0, meeting_ = root;
    file(code.data(), {hash, key(0, estimate_(profile)), 0});
}

// A move counts twice the stride. Where both sides reach a state, their exact keys add up to the length of that plan.
int64_t Search::key(uint32_t depth, Distances distances) const {
    int64_t ahead = distances[!side_], behind = distances[side_];
    if (options_.greed || task_.one_sided) return unit() * depth + 2 * std::max(options_.greed, 1) * ahead;
    return unit() * depth + ahead - behind;
}

int64_t Search::least_key(int side) const { return side && task_.one_sided ? 0 : sides_[side].open.begin()->first; }

bool Search::matches_a_target(const State& state) const {
    return std::ranges::any_of(task_.targets, [&](const State& target) {
        Cell shift = task_.sliding ? state[0].cell - target[0].cell : Cell{};
        return std::ranges::equal(state, target, [&](const Module& here, const Module& wanted) {
            return here.cell == wanted.cell + shift && (!wanted.kind || here.kind == wanted.kind);
        });
    });
}

Status Search::advance(uint64_t until) {
    try {
        while (status_ == Status::running) {
            for (; unfiled_; --unfiled_) {
                const Harvest& harvest = harvests_[unfiled_ - 1];
                size_t count = harvest.offers.size();
                if (store_.size() + count > Store::kMost ||
                    bytes() - store_.bytes() + store_.bytes(count) + kOpenBytes * count > options_.memory)
                    return status_ = Status::out_of_memory;
                if (!store_.make_room(count)) return status_;
                for (const Offer& offer : harvest.offers) store_.expect_slot(offer.hash);
                for (size_t i = 0; i < count; ++i) file(&harvest.codes[i * code_.bytes()], harvest.offers[i]);
            }
            if ((status_ = judge()) != Status::running || work_ >= until) break;
            status_ = step();
        }
    } catch (const std::bad_alloc&) {
        status_ = Status::out_of_memory;
        meeting_.clear();  // the index may be gone
    }
    return status_;
}

Status Search::judge() {
    for (int side = 0; side < (task_.one_sided ? 1 : 2); ++side)
        if (!sides_[side].waiting) {
            if (best_ == kNever) return side ? Status::target_trapped : Status::start_trapped;
            if (!options_.greed) bound_ = best_;
            return Status::solved;
        }
    if (options_.greed) return meeting_.empty() ? Status::running : Status::solved;
    bound_ = std::max(bound_, (least_key(0) + least_key(1) + unit() - 1) / unit());
    return bound_ >= best_ ? Status::solved : Status::running;
}

Status Search::step() {
    // What a side has stored counts too, or one that crawls along a wall would keep the other waiting for ever.
    auto burden = [](const Side& side) { return side.waiting + side.stored / 16; };
    side_ = !task_.one_sided && burden(sides_[1]) < burden(sides_[0]);
    opposite_ = least_key(!side_);
    take_batch();
    expand_batch();
    for (const Harvest& harvest : std::span(harvests_).first(unfiled_)) {
        work_ += harvest.work;
        if (harvest.best < best_) {
            best_ = harvest.best, meeting_ = harvest.meeting;
            depths_[side_] = harvest.depth, depths_[!side_] = uint32_t(best_ - harvest.depth);
        }
        if (harvest.out_of_range) return Status::out_of_range;
    }
    return Status::running;
}

// The newest states of the least key. Batches start small, so that an easy search runs straight to its goal.
void Search::take_batch() {
    Side& side = sides_[side_];
    size_t modules = task_.start.size();
    size_t most = std::min(side.stored / 256, kBatchModules / modules / (1 + modules / 32)) + 1;
    std::deque<uint32_t>& least = side.open.begin()->second;
    batch_.clear();
    for (; !least.empty() && batch_.size() < most; least.pop_back(), --side.waiting) {
        if (least.size() > 16) Store::prefetch(store_.code(least[least.size() - 16]));
        Label label = store_.label(least.back());
        if (label.closed) continue;
        label.closed = true;
        store_.relabel(least.back(), label);
        batch_.push_back(least.back());
    }
    if (least.empty()) side.open.erase(side.open.begin());
}

void Search::expand_batch() {
    size_t slices = unfiled_ = std::min(kSlices, (batch_.size() + 7) / 8);
    std::atomic<size_t> next = 0;
    auto run = [&](Worker& worker) {
        for (size_t slice; (slice = next++) < slices;) {
            Harvest& harvest = harvests_[slice];
            harvest.offers.clear(), harvest.codes.clear();
            harvest.best = best_, harvest.work = 0, harvest.out_of_range = false;
            for (size_t i = batch_.size() * slice / slices; i < batch_.size() * (slice + 1) / slices; ++i)
                expand(batch_[i], worker, harvest);
            harvest.codes.resize(harvest.codes.size() + Code::kSlack);
        }
    };
    size_t threads = std::min({options_.threads, slices, batch_.size() * task_.start.size() / kThreadModules});
    while (workers_.size() < threads) workers_.emplace_back(sceneries_);
    std::vector<std::future<void>> others;
    for (size_t i = 1; i < threads; ++i) others.push_back(std::async(run, std::ref(workers_[i])));
    run(workers_[0]);
    for (std::future<void>& other : others) other.get();
}

void Search::expand(uint32_t id, Worker& worker, Harvest& harvest) const {
    State& state = worker.state;
    Estimate::Profile& profile = worker.profile;
    std::vector<uint8_t>& codes = worker.codes;
    std::vector<uint64_t>& hashes = worker.hashes;
    size_t bytes = code_.bytes();
    uint32_t depth = store_.label(id).depth + 1;
    code_.unpack(store_.code(id), state);
    const std::vector<Step>& steps = worker.boards[side_].steps(state);
    harvest.work += (steps.size() + 1) * state.size();
    auto follow = [&](const Step& step) -> const State& {
        worker.next = worker.state;
        relocate(worker.next, step.module, step.move.to());
        return worker.next;
    };
    auto meet = [&](const Step& step, int64_t length) {
        if (length < harvest.best) harvest.best = length, harvest.meeting = follow(step), harvest.depth = depth;
    };

    if (codes.size() < steps.size() * bytes + Code::kSlack) codes.resize(steps.size() * bytes + Code::kSlack);
    hashes.clear();
    for (const Step& step : steps) {
        uint8_t* code = &codes[hashes.size() * bytes];
        if (!code_.pack(follow(step), code) || depth == Label::kDeepest) {
            harvest.out_of_range = true;
            return;
        }
        store_.expect_slot(hashes.emplace_back(store_.hash(code)));
        if (task_.one_sided && matches_a_target(worker.next)) meet(step, depth);
    }
    for (uint64_t hash : hashes) store_.expect_record(hash);
    estimate_.describe(state, profile);

    for (size_t i = 0; i < steps.size(); ++i) {
        const uint8_t* code = &codes[i * bytes];
        auto [found] = store_.find(code, hashes[i]);
        if (found[!side_] != Store::kNone) meet(steps[i], int64_t(depth) + store_.label(found[!side_]).depth);
        if (found[side_] != Store::kNone && store_.label(found[side_]).depth <= depth) continue;
        auto [cell, kind] = state[steps[i].module];
        estimate_.move(profile, kind, cell, steps[i].move.to());
        Distances distances = estimate_(profile);
        estimate_.move(profile, kind, steps[i].move.to(), cell);
        Offer offer{hashes[i], key(depth, distances), depth};
        if (distances[!side_] > task_.metric.stride * (best_ - 1 - depth)) continue;
        if (!options_.greed && offer.key + opposite_ > unit() * (best_ - 1)) continue;
        harvest.offers.push_back(offer);
        harvest.codes.insert(harvest.codes.end(), code, code + bytes);
    }
}

void Search::file(const uint8_t* code, Offer offer) {
    Side& side = sides_[side_];
    Label label{offer.depth, uint32_t(side_), false};
    uint32_t id = store_.find(code, offer.hash).by_side[side_];
    if (id == Store::kNone) {
        id = store_.add(code, offer.hash, label);
        ++side.stored;
    } else if (Label old = store_.label(id); offer.depth < old.depth && !old.closed) {
        store_.relabel(id, label);
    } else {
        return;
    }
    side.open[offer.key].push_back(id);
    ++side.waiting;
}

// A state's parent is among its successors under the other side's rules, and need not be stored.
Moves Search::descend(State& state, int side, uint32_t depth) {
    Moves moves;
    std::vector<uint8_t> code(code_.bytes() + Code::kSlack);
    while (depth) {
        State parent;
        Move taken{};
        for (const Step& step : workers_[0].boards[!side].steps(state)) {
            State next = state;
            relocate(next, step.module, step.move.to());
            if (!code_.pack(next, code.data())) continue;
            uint32_t id = store_.find(code.data(), store_.hash(code.data())).by_side[side];
            if (id != Store::kNone && store_.label(id).depth < depth)
                depth = store_.label(id).depth, parent = next, taken = step.move;
        }
        if (parent.empty()) throw std::logic_error("a state has no parent");
        state = parent;
        moves.push_back(taken);
    }
    return moves;
}

std::optional<Moves> Search::plan() {
    if (meeting_.empty()) return std::nullopt;
    while (!store_.make_room(0)) continue;
    State start = meeting_, target = meeting_;
    Moves moves = descend(start, 0, depths_[0]), rest = descend(target, 1, depths_[1]);
    std::ranges::reverse(moves);
    for (Move& move : moves) move = move.reversed();
    moves.insert(moves.end(), rest.begin(), rest.end());
    Cell shift = task_.start[0].cell - start[0].cell;  // of a floating state
    for (Move& move : moves) move = {move.from + shift, move.to() + shift, move.tag()};
    return moves;
}

}  // namespace pivotplan::KERNEL::search
