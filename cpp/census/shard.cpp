#include "shard.hpp"

#include <new>
#include <queue>
#include <set>
#include <stdexcept>
#include <utility>

namespace pivotplan {

namespace {

// The shapes of this size are dealt to the shards in turn, each with all that grow from it.
constexpr size_t kDealtSize = 8;

// The sum of the squared distances between all pairs of modules, from sums that one move updates.
class Inertia {
public:
    Inertia(const Cells& cells, bool hex) : n_(int(cells.size())), skew_(hex) {
        for (Cell cell : cells) sum_ = sum_ + cell, squares_ += square(cell);
    }
    int now() const { return n_ * squares_ - square(sum_); }
    int after(Cell from, Cell to) const {
        return n_ * (squares_ - square(from) + square(to)) - square(sum_ - from + to);
    }

private:
    int square(Cell c) const { return c.x * c.x + c.y * c.y + skew_ * c.x * c.y; }

    int n_, skew_, squares_ = 0;
    Cell sum_;
};

// A shape up to translation: its rank, and its sorted cells as seen from the first.
struct Ranked {
    int inertia;
    std::array<std::array<int8_t, 2>, kMostModules> cells{};

    Ranked(int inertia, Cells& shape) : inertia(inertia) {
        std::ranges::sort(shape);
        for (size_t i = 0; i < shape.size(); ++i)
            cells[i] = {int8_t(shape[i].x - shape[0].x), int8_t(shape[i].y - shape[0].y)};
    }
    auto operator<=>(const Ranked&) const = default;
};

class Shard {
public:
    Shard(const Rules& rules, Cells hub, size_t shard, size_t shards, size_t most_held,
          const std::function<void()>& poll)
        : rules_(rules), hex_(rules.ring().size() == 6), n_(hub.size()), hub_(Inertia(hub, hex_).now(), hub),
          shard_(shard), shards_(shards), most_held_(most_held), poll_(poll), board_(rules) {}

    Tally count() {
        offered(offers_[0]) = true;
        grow(0, 1);
        return std::move(tally_);
    }

private:
    bool& offered(Cell cell) { return offered_[cell.y][cell.x + 32]; }

    // Redelmeier's enumeration: each shape grows once from its lowest, leftmost cell. A cell that is offered
    // and passed over is never taken further down.
    void grow(size_t first, size_t last) {
        for (size_t taken = first; taken < last; ++taken) {
            size_t size = board_.cells().size() + 1, end = last;
            if (size == std::min(n_, kDealtSize) && dealt_++ % shards_ != shard_) continue;
            board_.push(offers_[taken]);
            if (size == n_) classify();
            else {
                for (Cell step : rules_.ring()) {
                    Cell near = offers_[taken] + step;
                    if (near.y < 0 || (near.y == 0 && near.x < 0) || offered(near)) continue;
                    offered(offers_[end++] = near) = true;
                }
                grow(taken + 1, end);
                while (end > last) offered(offers_[--end]) = false;
            }
            board_.pop();
        }
    }

    void classify() {
        if (++tally_.shapes % (1 << 16) == 0) poll_();
        const Cells& cells = board_.cells();
        Inertia inertia(cells, hex_);
        auto always = [](size_t, Cell) { return true; };
        auto falls = [&, now = inertia.now()](size_t i, Cell to) { return inertia.after(cells[i], to) < now; };
        if (board_.any_move(falls, always)) return;
        tally_.rigid += !board_.any_move(always, always);
        draft_ = cells;
        if (Ranked shape(inertia.now(), draft_); shape != hub_)
            if (size_t size = component_led_by(shape)) tally_.components.push_back(size);
    }

    // The size of the shape's component, or 0 if that holds a shape of lower rank.
    size_t component_led_by(const Ranked& shape) {
        auto later = [](const Ranked* a, const Ranked* b) { return *b < *a; };
        std::set<Ranked> seen{shape};
        std::priority_queue<const Ranked*, std::vector<const Ranked*>, decltype(later)> open;
        Board board(rules_);
        for (open.push(&shape); !open.empty();) {
            if (++searched_ % (1 << 12) == 0) poll_();
            if (seen.size() > most_held_) throw std::bad_alloc();
            while (!board.cells().empty()) board.pop();
            for (size_t i = 0; i < n_; ++i) board.push({open.top()->cells[i][0], open.top()->cells[i][1]});
            open.pop();
            Inertia inertia(board.cells(), hex_);
            auto outranks = [&](size_t i, Cell to) {
                draft_ = board.cells();
                Ranked next(inertia.after(std::exchange(draft_[i], to), to), draft_);
                if (next < shape || next == hub_) return true;
                if (auto [stored, fresh] = seen.insert(next); fresh) open.push(&*stored);
                return false;
            };
            if (board.any_move([](size_t, Cell) { return true; }, outranks)) return 0;
        }
        return seen.size();
    }

    const Rules& rules_;
    const bool hex_;
    const size_t n_;
    const Ranked hub_;
    const size_t shard_, shards_, most_held_;
    const std::function<void()>& poll_;

    Board board_;
    std::array<Cell, 6 * kMostModules> offers_{};
    bool offered_[kMostModules + 1][64] = {};
    size_t dealt_ = 0, searched_ = 0;
    Cells draft_;
    Tally tally_;
};

}  // namespace

Tally count_shard(const Rules& rules, const Cells& hub, size_t shard, size_t shards, size_t most_held,
                  const std::function<void()>& poll) {
    if (hub.empty() || hub.size() > kMostModules || shard >= shards) throw std::invalid_argument("no such shard");
    return Shard(rules, hub, shard, shards, most_held, poll).count();
}

}  // namespace pivotplan
