#include "explorer.hpp"

#include <algorithm>
#include <stdexcept>

namespace pivotplan::KERNEL {

namespace {

// a^x b^y c^z modulo 2^64. Odd numbers have inverses there, so negative exponents may wrap round.
uint64_t power(Cell cell) {
    auto raise = [](uint64_t base, int32_t exponent) {
        uint64_t result = 1;
        for (uint64_t bits = uint64_t(int64_t(exponent)); bits; bits >>= 1, base *= base)
            if (bits & 1) result *= base;
        return result;
    };
    constexpr uint64_t kBases[] = {0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93, 0xC2B2AE3D27D4EB4B};
    uint64_t product = 1;
    for (int axis = 0; axis < kDimension; ++axis) product *= raise(kBases[axis], cell[axis]);
    return product;
}

uint64_t weight(Content content) { return content ? hash({int32_t(content), 1}) | 1 : 0; }

int32_t floor_divide(int64_t a, int64_t b) { return int32_t(a / b - (a % b < 0)); }

}  // namespace

Explorer::Explorer(Robot& start, const Cells& cells, const std::vector<Content>& contents, const Cells& stop,
                   bool up_to_translation)
    : stage_(start, cells, contents), up_to_translation_(up_to_translation), table_(1024) {
    if (cells.empty()) throw std::invalid_argument("there are no modules");
    for (Cell cell : stop) stop_.set(sites_.at(cell), true);
    if (up_to_translation)
        for (size_t i = 0; i < cells.size(); ++i) start_hash_ += weight(contents[i]) * power(cells[i]);
    shown_sums_ = draft_sums_ = sums_of({});
    store(look_up(), kNone, 0, 0, false);
}

void Explorer::aim(const Cargo& goal) {
    for (const auto& entry : goal) sites_.at(entry.first);
    wanted_.assign(sites_.size(), kEmpty);
    for (auto [cell, content] : goal) wanted_[sites_.at(cell)] = content;
    misses_ = 0;
    for (Id site = 0; site < sites_.size(); ++site) misses_ += misses(site);
}

bool Explorer::misses(Id site) const {
    Content wanted = site < wanted_.size() ? wanted_[site] : kEmpty, held = sites_[site].content;
    return wanted == kPlain ? !held : held != wanted;
}

void Explorer::put(Id site, Content content) {
    if (!wanted_.empty()) misses_ -= misses(site);
    stage_.put(site, content);
    if (!wanted_.empty()) misses_ += misses(site);
}

Explorer::Changes Explorer::changes(Id state) const {
    size_t end = states_.at(state).end;
    return {pool_.data() + (state ? states_[state - 1].end : 0), pool_.data() + end};
}

Id Explorer::change(Id site, Content content) {
    Cell key{int32_t(site), int32_t(content)};
    if (Id* found = change_numbers_.find(key)) return *found;
    const Site& here = sites_[site];
    changes_.push_back({site, content, (weight(content) - weight(here.first_content)) * power(here.cell)});
    return change_numbers_[key] = Id(changes_.size() - 1);
}

void Explorer::add(Sums& sums, Id number, int sign) const {
    const Change& change = changes_[number];
    const Site& here = sites_[change.site];
    int64_t modules = sign * (!here.first_content - !change.content);
    sums.hash += sign * change.weight;
    for (int axis = 0; axis < kDimension; ++axis) sums.along[axis] += modules * here.cell[axis];
}

Explorer::Sums Explorer::sums_of(Changes changes) const {
    Sums sums{start_hash_};
    for (Id number : changes) add(sums, number, 1);
    return sums;
}

// How far the centroid is from the start's, to the nearest cell.
Cell Explorer::drift(const Sums& sums) const {
    int64_t n = sites_.modules;
    Cell moved;
    for (int axis = 0; axis < kDimension; ++axis) moved[axis] = floor_divide(sums.along[axis] + n / 2, n);
    return moved;
}

void Explorer::show(Id state) {
    Changes next = changes(state);
    draft_.clear();
    std::ranges::set_difference(shown_, next, std::back_inserter(draft_));
    for (Id number : draft_) put(changes_[number].site, sites_[changes_[number].site].first_content);
    draft_.clear();
    std::ranges::set_difference(next, shown_, std::back_inserter(draft_));
    for (Id number : draft_) put(changes_[number].site, changes_[number].content);
    shown_.assign(next.begin(), next.end());
    shown_sums_ = sums_of(next);
}

// Gives the draft another content on a site where it agrees with the stage.
void Explorer::rewrite(Id site, Content content) {
    Content first = sites_[site].first_content;
    if (Content old = sites_[site].content; old != first) {
        Id number = change(site, old);
        draft_.erase(std::ranges::lower_bound(draft_, number));
        add(draft_sums_, number, -1);
    }
    if (content != first) {
        Id number = change(site, content);
        draft_.insert(std::ranges::lower_bound(draft_, number), number);
        add(draft_sums_, number, 1);
    }
}

Explorer::Slot& Explorer::successor(Id from, Id to) {
    draft_ = shown_;
    draft_sums_ = shown_sums_;
    rewrite(from, kEmpty);
    rewrite(to, sites_[from].content);
    work_ += 16 + draft_.size();
    return look_up();
}

// The draft's slot, or the unused one where it belongs.
Explorer::Slot& Explorer::look_up() {
    uint64_t sum = draft_sums_.hash;
    if (Cell moved = up_to_translation_ ? drift(draft_sums_) : Cell{}; moved != Cell{}) {
        uint64_t& inverse = inverse_powers_[moved];
        if (!inverse) inverse = power(Cell{} - moved);
        sum *= inverse;
    }
    draft_hash_ = uint32_t(hash({int32_t(sum >> 32), int32_t(sum)}) >> 32);
    for (size_t at = draft_hash_;; ++at) {
        Slot& slot = table_[at & (table_.size() - 1)];
        if (slot.state == kNone) return slot;
        if (slot.hash != draft_hash_) continue;
        if (std::ranges::equal(changes(slot.state), draft_)) return slot;
        if (up_to_translation_ && is_translate(slot.state)) return travels_ = true, slot;
    }
}

// Whether the draft is `state` somewhere else. This alone reads the whole robot, and only if the
// centroids are whole cells apart.
bool Explorer::is_translate(Id state) {
    Sums sums = sums_of(changes(state));
    const int64_t n = sites_.modules;
    Cell shift;
    for (int axis = 0; axis < kDimension; ++axis) {
        const int64_t apart = sums.along[axis] - draft_sums_.along[axis];
        if (apart % n) return false;
        shift[axis] = int32_t(apart / n);
    }
    if (shift == Cell{}) return false;
    work_ += n;

    // `scratch_` is the start between calls; here it takes the stored configuration.
    while (scratch_.size() < sites_.size()) scratch_.push_back(sites_[Id(scratch_.size())].first_content);
    for (Id number : changes(state)) scratch_[changes_[number].site] = changes_[number].content;
    auto agrees = [&](Id site, Content content) {
        if (!content) return true;
        Id image = sites_.find(sites_[site].cell + shift);
        return image != kNone && scratch_[image] == content;
    };
    std::vector<bool> altered(n);
    bool same = true;
    for (Id number : draft_) {
        const Change& change = changes_[number];
        if (change.site < n) altered[change.site] = true;
        same = same && agrees(change.site, change.content);
    }
    for (Id site = 0; site < n && same; ++site) same = altered[site] || agrees(site, sites_[site].first_content);
    for (Id number : changes(state)) scratch_[changes_[number].site] = sites_[changes_[number].site].first_content;
    return same;
}

void Explorer::store(Slot& slot, Id parent, Id from, Id to, Tag tag) {
    pool_.insert(pool_.end(), draft_.begin(), draft_.end());
    states_.push_back({pool_.size(), parent, from, to, tag});
    slot = {Id(states_.size() - 1), draft_hash_};
    if (2 * states_.size() < table_.size()) return;
    std::vector<Slot> old(2 * table_.size());
    old.swap(table_);
    for (Slot moved : old) {
        if (moved.state == kNone) continue;
        size_t at = moved.hash;
        while (table_[at & (table_.size() - 1)].state != kNone) ++at;
        table_[at & (table_.size() - 1)] = moved;
    }
}

// An array that grows is held twice for a moment. A site comes with its window, changes and index entries.
size_t Explorer::bytes_needed() const {
    return 2 * (pool_.size() * sizeof(Id) + states_.size() * sizeof(State)) + 3 * table_.size() * sizeof(Slot) +
           400 * sites_.size() + 100 * changes_.size();
}

bool Explorer::stopped(Id state) const {
    return std::ranges::any_of(changes(state), [&](Id number) {
        const Change& change = changes_[number];
        return stop_.has(change.site) && !(change.content && sites_[change.site].first_content);
    });
}

Explorer::Outcome Explorer::run(size_t limit, size_t bytes, Watch& watch) {
    for (Outcome outcome = kComplete; expanded_ < states_.size(); ++expanded_) {
        Id state = Id(expanded_);
        show(state);
        if (!misses_) return kGoal;
        if (stopped(state)) continue;
        const int64_t listing = stage_.each_move([&](Id from, Id to, Tag tag) {
            watch.tick(std::exchange(work_, 0), int64_t(size()));
            vacated_.set(from, true);
            Slot& slot = successor(from, to);
            if (slot.state != kNone) return;
            if (states_.size() >= limit) outcome = kLimit;
            else if (bytes_needed() > bytes) outcome = kMemory;
            else store(slot, state, from, to, tag);
        });
        work_ += listing;
        if (outcome != kComplete) return outcome;
    }
    return kComplete;
}

Explorer::Cargo Explorer::difference(Id state) const {
    Cargo found;
    for (Id number : changes(state)) found.emplace_back(sites_[changes_[number].site].cell, changes_[number].content);
    std::ranges::sort(found);
    return found;
}

Moves Explorer::path(Id state) const {
    Moves moves;
    for (const State* at = &states_.at(state); at->parent != kNone; at = &states_[at->parent])
        moves.emplace_back(sites_[at->from].cell, sites_[at->to].cell, at->tag);
    std::ranges::reverse(moves);
    return moves;
}

std::vector<std::pair<Id, Move>> Explorer::edges(Id state) {
    std::vector<std::pair<Id, Move>> found;
    if (stopped(state)) return found;
    show(state);
    stage_.each_move([&](Id from, Id to, Tag tag) {
        if (Id other = successor(from, to).state; other != kNone)
            found.emplace_back(other, Move(sites_[from].cell, sites_[to].cell, tag));
    });
    std::ranges::sort(found, {}, [](const auto& edge) {
        return std::tuple(edge.first, edge.second.from, edge.second.to(), edge.second.tag());
    });
    return found;
}

// A robot that can translate itself can do so again and again, and leaves every cell in the end.
Cells Explorer::movers() const {
    Cells found;
    for (Id site = 0; site < sites_.modules; ++site)
        if (travels_ || vacated_.has(site)) found.push_back(sites_[site].cell);
    return found;
}

}  // namespace pivotplan::KERNEL
