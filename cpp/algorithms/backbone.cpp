#include "backbone.hpp"

#include <numeric>
#include <span>

namespace pivotplan::KERNEL {
namespace {

// Two modules that touch from the moment `first` until just before `last`.
struct Contact {
    uint32_t a, b, first, last;
};

// Union-find without path compression, so that unions can be taken back.
class Forest {
public:
    explicit Forest(size_t size) : parent_(size), size_(size, 1) { std::iota(parent_.begin(), parent_.end(), 0); }

    size_t unions() const { return joined_.size(); }

    void join(uint32_t a, uint32_t b) {
        a = root(a);
        b = root(b);
        if (a == b) return;
        if (size_[a] < size_[b]) std::swap(a, b);
        parent_[b] = a;
        size_[a] += size_[b];
        joined_.push_back(b);
    }

    void rewind(size_t unions) {
        for (; joined_.size() > unions; joined_.pop_back()) {
            const uint32_t child = joined_.back();
            size_[parent_[child]] -= size_[child];
            parent_[child] = child;
        }
    }

private:
    uint32_t root(uint32_t vertex) const {
        while (parent_[vertex] != vertex) vertex = parent_[vertex];
        return vertex;
    }

    std::vector<uint32_t> parent_, size_, joined_;
};

// Calls `at` for each of the moments `first` to `last` in turn, with its contacts in the forest.
template <typename At>
void visit_moments(Forest& forest, std::span<Contact> contacts, uint32_t first, uint32_t last, Watch& watch, At& at) {
    const size_t before = forest.unions();
    size_t partial = 0;  // the contacts that last through only some of the moments are put first
    for (Contact& contact : contacts) {
        watch.tick(1);
        if (contact.first <= first && last <= contact.last) forest.join(contact.a, contact.b);
        else if (contact.first < last && first < contact.last) std::swap(contact, contacts[partial++]);
    }
    if (const uint32_t middle = (first + last) / 2; middle == first) {
        at(first);
    } else {
        visit_moments(forest, contacts.first(partial), first, middle, watch, at);
        visit_moments(forest, contacts.first(partial), middle, last, watch, at);
    }
    forest.rewind(before);
}

}  // namespace

std::optional<size_t> Doubts::settle(Watch& watch) {
    if (moments_.empty()) return std::nullopt;
    struct Vertex {
        bool full;
        uint32_t until;  // the first later moment that finds it empty
    };
    const uint32_t count = uint32_t(moments_.size());
    CellMap<uint32_t> numbers(grid_.size());
    std::vector<Vertex> vertices;
    Cells cells = grid_.cells();
    for (Cell cell : cells) {
        numbers[cell] = uint32_t(vertices.size());
        vertices.push_back({true, count});
    }

    // Going back in time, a contact is listed when the first of its modules vanishes.
    std::vector<Contact> contacts;
    auto vanish = [&](Cell cell, uint32_t own, uint32_t moment) {
        watch.tick(8);
        vertices[own].full = false;
        for (Cell step : grid_.ring()) {
            const uint32_t* other = numbers.find(cell + step);
            if (!other || !vertices[*other].full) continue;
            const uint32_t until = std::min(vertices[own].until, vertices[*other].until);
            if (moment < until) contacts.push_back({own, *other, moment, until});
        }
    };
    uint32_t moment = count;  // the first after the change
    for (size_t i = changes_.size(); i--;) {
        while (moment && moments_[moment - 1].changes_before > i) --moment;
        if (numbers.insert(changes_[i], uint32_t(vertices.size()))) {
            vertices.push_back({false, 0});
            cells.push_back(changes_[i]);
        }
        const uint32_t own = numbers[changes_[i]];
        if (vertices[own].full) vanish(changes_[i], own, moment);
        else vertices[own] = {true, moment};
    }
    for (uint32_t own = 0; own < vertices.size(); ++own)
        if (vertices[own].full) vanish(cells[own], own, 0);

    Forest forest(vertices.size());
    std::optional<size_t> split;
    auto judge = [&](uint32_t at) {
        if (!split && forest.unions() + 1 != moments_[at].modules) split = moments_[at].move;
    };
    visit_moments(forest, contacts, 0, count, watch, judge);
    changes_.clear();
    moments_.clear();
    return split;
}

}  // namespace pivotplan::KERNEL
