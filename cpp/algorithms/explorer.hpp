// Breadth-first search of the configurations that a start can reach. They are numbered as they are found.
//
// A configuration is stored as its difference from the start: a sorted list of changes, each a number that
// stands for a site and its content.
//
// Its hash is the sum, over its modules, of a weight for the colour times a^x b^y c^z. A translation
// multiplies that by a power of a, b and c, and moves the centroid by whole cells. So dividing by the
// power that belongs to the centroid's cell gives all translates one hash. The first translate found is the
// one stored. Equal hashes are always confirmed by comparing cells.
#pragma once

#include <span>

#include "stage.hpp"

namespace pivotplan::KERNEL {

class Explorer {
public:
    enum Outcome { kComplete, kGoal, kLimit, kMemory };
    using Cargo = std::vector<std::pair<Cell, Content>>;

    // A configuration in which a cell of `stop` is entered or vacated is kept, but not expanded.
    // `start` must outlive this; its modules are on `cells`.
    Explorer(Robot& start, const Cells& cells, const std::vector<Content>& contents, const Cells& stop,
             bool up_to_translation);

    // Makes `run` end on these very cells. kPlain is met by a module of any colour.
    void aim(const Cargo& goal);

    // Goes on until all is seen, the goal is met, or more than `limit` configurations or `bytes` are needed.
    // `watch` hears how many have been found.
    Outcome run(size_t limit, size_t bytes, Watch& watch);

    size_t size() const { return states_.size(); }
    size_t expanded() const { return expanded_; }  // after kGoal, the goal's number
    bool stopped(Id state) const;
    Cargo difference(Id state) const;
    Moves path(Id state) const;

    // The moves from `state` that lead to a stored configuration, and its number.
    std::vector<std::pair<Id, Move>> edges(Id state);

    // The start's cells whose modules were seen to move.
    Cells movers() const;

private:
    struct Change {
        Id site;
        Content content;
        uint64_t weight;  // what it adds to the hash
    };
    struct State {
        uint64_t end;  // of its changes in `pool_`
        Id parent, from, to;
        Tag tag;
    };
    struct Sums {
        uint64_t hash = 0;
        std::array<int64_t, kDimension> along{};  // the coordinates, less the start's
    };
    struct Slot {
        Id state = kNone;
        uint32_t hash = 0;
    };
    using Changes = std::span<const Id>;

    Changes changes(Id state) const;
    Id change(Id site, Content content);
    void add(Sums& sums, Id change, int sign) const;
    Sums sums_of(Changes changes) const;
    Cell drift(const Sums& sums) const;
    void put(Id site, Content content);
    bool misses(Id site) const;
    void show(Id state);
    void rewrite(Id site, Content content);
    Slot& successor(Id from, Id to);
    Slot& look_up();
    bool is_translate(Id state);
    void store(Slot& slot, Id parent, Id from, Id to, Tag tag);
    size_t bytes_needed() const;

    Stage stage_;
    Sites& sites_ = stage_.sites;
    const bool up_to_translation_;
    SiteSet stop_, vacated_;
    bool travels_ = false;  // whether some configuration reaches a translate of itself

    std::vector<Content> wanted_;  // by site
    size_t misses_ = 1;

    std::vector<Change> changes_;
    CellMap<Id> change_numbers_;
    CellMap<uint64_t> inverse_powers_;
    uint64_t start_hash_ = 0;

    std::vector<Id> pool_;
    std::vector<State> states_;
    std::vector<Slot> table_;
    size_t expanded_ = 0;

    std::vector<Id> shown_, draft_;  // the configuration on the stage, and a successor of it
    Sums shown_sums_, draft_sums_;
    uint32_t draft_hash_ = 0;
    std::vector<Content> scratch_;
    int64_t work_ = 0;
};

}  // namespace pivotplan::KERNEL
