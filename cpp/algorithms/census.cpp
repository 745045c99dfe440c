#include "census.hpp"

#include <new>
#include <queue>
#include <set>
#include <stdexcept>
#include <utility>

#include "census_board.hpp"

namespace pivotplan::KERNEL {

namespace {

// The shapes of this size are dealt to the shards in turn, each with all that grow from it.
constexpr size_t kDealtSize = 8;

// The sum of the squared distances between all pairs of modules, from sums that one move updates.
class Inertia {
public:
    // Of n modules, which are yet to be added.
    Inertia(size_t n, bool skew) : n_(int(n)), skew_(skew) {}
    Inertia(const Cells& cells, bool skew) : Inertia(cells.size(), skew) {
        for (Cell cell : cells) *this = with(cell);
    }
    Inertia with(Cell cell) const {
        Inertia more = *this;
        more.sum_ = sum_ + cell;
        more.squares_ += square(cell);
        return more;
    }
    int now() const { return n_ * squares_ - square(sum_); }
    int after(Cell from, Cell to) const { return now() + change(from, to); }
    int change(Cell from, Cell to) const {
        const Cell step = to - from;
        Cell lever;  // twice the way from the centre of mass, times n, and the step's own share
        for (int axis = 0; axis < kDimension; ++axis)
            lever[axis] = 2 * (n_ * from[axis] - sum_[axis]) + (n_ - 1) * step[axis];
        return int(dot(lever, step)) + skew_ * (lever.x * step.y + lever.y * step.x) / 2;
    }

private:
    int square(Cell c) const { return int(dot(c, c)) + skew_ * c.x * c.y; }

    int n_, skew_, squares_ = 0;
    Cell sum_;
};

// A shape up to translation: its rank, and its sorted cells as seen from the first.
struct Ranked {
    int inertia;
    std::array<std::array<int8_t, kDimension>, kMostModules> cells{};

    Ranked(int inertia, Cells& shape) : inertia(inertia) {
        std::ranges::sort(shape);
        for (size_t i = 0; i < shape.size(); ++i)
            for (int axis = 0; axis < kDimension; ++axis) cells[i][axis] = int8_t(shape[i][axis] - shape[0][axis]);
    }
    Cell cell(size_t i) const {
        Cell found;
        for (int axis = 0; axis < kDimension; ++axis) found[axis] = cells[i][axis];
        return found;
    }
    auto operator<=>(const Ranked&) const = default;
};

class Shard {
public:
    Shard(Census census, size_t shard, Watch& watch)
        : census_(census), n_(census.hub.size()), hub_(Inertia(census.hub, census.skew).now(), census.hub),
          shard_(shard), watch_(watch), board_(census.rules.ring()) {}

    Tally count() {
        offered(offers_[0]) = true;
        grow(0, 1, Inertia(n_, census_.skew));
        return std::move(tally_);
    }

private:
    static constexpr int kSpan = 2 * kMostModules + 1;

    // Cells are numbered layer by layer and row by row. Those before the origin are negative.
    static int number(Cell cell) {
        int sum = 0;
        for (int axis = kDimension; axis--;) sum = sum * kSpan + cell[axis];
        return sum;
    }
    bool& offered(Cell cell) { return offered_[number(cell)]; }

    // Redelmeier's enumeration: each shape grows once from its lowest, leftmost cell. A cell that is offered
    // and passed over is never taken further down.
    void grow(size_t first, size_t last, const Inertia& so_far) {
        for (size_t taken = first; taken < last; ++taken) {
            size_t size = board_.cells().size() + 1, end = last;
            if (size == std::min(n_, kDealtSize) && dealt_++ % census_.shards != shard_) continue;
            board_.push(offers_[taken]);
            const Inertia inertia = so_far.with(offers_[taken]);
            if (size == n_) classify(inertia);
            else {
                for (Cell step : census_.rules.ring()) {
                    Cell near = offers_[taken] + step;
                    if (number(near) < 0 || offered(near)) continue;
                    offered(offers_[end++] = near) = true;
                }
                grow(taken + 1, end, inertia);
                while (end > last) offered(offers_[--end]) = false;
            }
            board_.pop();
        }
    }

    void classify(const Inertia& inertia) {
        ++tally_.shapes;
        watch_.tick(2);
        const Cells& cells = board_.cells();
        auto always = [](size_t, Cell) { return true; };
        auto falls = [&](size_t i, Cell to) { return inertia.change(cells[i], to) < 0; };
        const bool fell = board_.any_move(census_.both_ways, falls, always);
        if (!fell || &census_.rules != &census_.both_ways) tally_.rigid += !board_.any_move(census_.rules, always, always);
        if (fell) return;
        draft_ = cells;
        if (Ranked shape(inertia.now(), draft_); shape != hub_)
            if (size_t size = component_led_by(shape)) tally_.components.push_back(size);
    }

    // The size of the shape's component, or 0 if that holds a shape of lower rank.
    size_t component_led_by(const Ranked& shape) {
        auto later = [](const Ranked* a, const Ranked* b) { return *b < *a; };
        std::set<Ranked> seen{shape};
        std::priority_queue<const Ranked*, std::vector<const Ranked*>, decltype(later)> open;
        Board board(census_.rules.ring());
        for (open.push(&shape); !open.empty();) {
            watch_.tick(32);
            if (seen.size() > census_.most_held) throw std::bad_alloc();
            while (!board.cells().empty()) board.pop();
            for (size_t i = 0; i < n_; ++i) board.push(open.top()->cell(i));
            open.pop();
            Inertia inertia(board.cells(), census_.skew);
            auto outranks = [&](size_t i, Cell to) {
                draft_ = board.cells();
                Ranked next(inertia.after(std::exchange(draft_[i], to), to), draft_);
                if (next < shape || next == hub_) return true;
                if (auto [stored, fresh] = seen.insert(next); fresh) open.push(&*stored);
                return false;
            };
            if (board.any_move(census_.both_ways, [](size_t, Cell) { return true; }, outranks)) return 0;
        }
        return seen.size();
    }

    const Census census_;
    const size_t n_;
    const Ranked hub_;
    const size_t shard_;
    Watch& watch_;

    Board board_;
    std::array<Cell, 12 * kMostModules> offers_{};
    std::array<bool, kDimension == 2 ? kSpan * kSpan : kSpan * kSpan * kSpan> offered_{};
    size_t dealt_ = 0;
    Cells draft_;
    Tally tally_;
};

}  // namespace

Tally count_shard(const Census& census, size_t shard, Watch& watch) {
    if (census.hub.empty() || census.hub.size() > kMostModules || shard >= census.shards)
        throw std::invalid_argument("no such shard");
    return Shard(census, shard, watch).count();
}

}  // namespace pivotplan::KERNEL
