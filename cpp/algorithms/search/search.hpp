// Best-first search from both ends. docs/shortest.md has the method and its proof.
//
// A batch of states with the least key is expanded by all threads, which only read the store. One thread then
// files what they found, in the batch's order, so the result does not depend on the number of threads.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "code.hpp"
#include "estimate.hpp"
#include "search_board.hpp"
#include "store.hpp"

namespace pivotplan::KERNEL::search {

enum class Status { running, solved, start_trapped, target_trapped, out_of_memory, out_of_range };

struct Options {
    int64_t floor;    // no plan is shorter
    int64_t ceiling;  // the length of a plan in hand, which only shorter ones replace; negative for none
    int greed;        // 0 for a shortest plan; else the first one found, with the estimate weighted by so much
    size_t memory;    // bytes
    size_t threads;
};

class Search {
public:
    Search(Task task, Options options);

    // Searches until `work` has reached `until`, or for a moment if the store is growing.
    Status advance(uint64_t until);

    uint64_t work() const { return work_; }  // modules of all the states expanded or generated
    int64_t lower_bound() const { return std::min(bound_, best_); }
    std::pair<size_t, size_t> states() const { return {sides_[0].stored, sides_[1].stored}; }
    size_t bytes() const { return store_.bytes() + kOpenBytes * (sides_[0].waiting + sides_[1].waiting); }

    // The best plan that the search itself has found.
    std::optional<Moves> plan();

private:
    static constexpr int64_t kNever = INT64_MAX / 64;
    static constexpr size_t kOpenBytes = 4;

    struct Side {
        std::map<int64_t, std::deque<uint32_t>> open;  // by key; a state may linger under its earlier keys
        size_t waiting = 0, stored = 0;
    };
    struct Offer {
        uint64_t hash;
        int64_t key;
        uint32_t depth;
    };
    // What one slice of a batch has found.
    struct alignas(64) Harvest {
        std::vector<Offer> offers;
        std::vector<uint8_t> codes;
        int64_t best;
        State meeting;
        uint32_t depth;  // of the meeting
        uint64_t work;
        bool out_of_range;
    };
    struct alignas(64) Worker {
        explicit Worker(const std::array<Scenery, 2>& sceneries) : boards{Board(sceneries[0]), Board(sceneries[1])} {}

        std::array<Board, 2> boards;  // by side
        State state, next;
        Estimate::Profile profile;
        std::vector<uint8_t> codes;
        std::vector<uint64_t> hashes;
    };

    Status step();
    Status judge();
    void take_batch();
    void expand_batch();
    void expand(uint32_t id, Worker& worker, Harvest& harvest) const;
    void file(const uint8_t* code, Offer offer);
    void plant(const State& root);
    bool matches_a_target(const State& state) const;
    int64_t unit() const { return 2 * task_.metric.stride; }
    int64_t key(uint32_t depth, Distances distances) const;
    int64_t least_key(int side) const;
    Moves descend(State& state, int side, uint32_t depth);

    Task task_;
    Options options_;
    std::array<Scenery, 2> sceneries_;
    Estimate estimate_;
    Code code_;
    Store store_;
    std::deque<Worker> workers_;
    std::array<Side, 2> sides_;
    int side_ = 0;          // of the batch
    int64_t opposite_ = 0;  // the other side's least key
    std::vector<uint32_t> batch_;
    std::vector<Harvest> harvests_;
    size_t unfiled_ = 0;  // slices
    int64_t best_, bound_;
    State meeting_;
    std::array<uint32_t, 2> depths_{};  // of the meeting
    uint64_t work_ = 0;
    Status status_ = Status::running;
};

}  // namespace pivotplan::KERNEL::search
