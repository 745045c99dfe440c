#include "robot.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <unordered_set>

#include "contact.hpp"

namespace pivotplan::KERNEL {

// Two planar rules may allow the same move, which is listed once.
void Robot::list_room(Cell cell, Moves& found) const {
    const size_t first = found.size();
    each_move(cell, grid.paint(cell), [&](Move move) {
        if (std::find(found.begin() + first, found.end(), move) == found.end()) found.push_back(move);
    });
}

Moves Robot::options(Cell cell) const {
    Moves found;
    list_room(cell, found);
    return found.empty() || may_leave(cell) ? found : Moves();
}

// Cut tests are cheap on most shapes. Once they have cost as much as finding all cut vertices, that is done.
void Robot::list_moves(const Cells& cells, Moves& found) const {
    int64_t credit = 2 * int64_t(grid.size()) + 128;
    std::optional<CellMap<int>> held;
    for (Cell cell : cells) {
        if (!grid.has(cell) || fixed.has(cell)) continue;
        const size_t first = found.size();
        list_room(cell, found);
        if (found.size() == first) continue;
        CutTest test{CutTest::kUnknown, 0};
        if (!held && credit > 0) test = grid.test_cut(cell, credit);
        credit -= test.steps;
        if (test.answer == CutTest::kUnknown && !held) held = blocks_held(grid);
        if (held ? (*held)[cell] > 1 : test.answer == CutTest::kCut) found.resize(first);
    }
}

bool Robot::play(const Moves& sequence) {
    size_t before = moves.size();
    for (Move move : sequence) {
        bool same_backbone = moves.size() > before && moves.back().to() == move.from;
        if (!rules.match(grid, move, grid.paint(move.from)) || !may_land(move.to()) ||
            !(same_backbone || may_leave(move.from))) {
            undo(before);
            return false;
        }
        grid.shift(move.from, move.to());
        moves.push_back(move);
    }
    return true;
}

void Robot::undo(size_t length) {
    for (; moves.size() > length; moves.pop_back()) grid.shift(moves.back().to(), moves.back().from);
}

std::vector<Robot::Arrival> Robot::explore(Cell cell, const CellSet& goals) {
    std::vector<Arrival> found{{Move(cell, cell, false), -1}};
    if (!may_leave(cell)) return found;
    CellSet seen;
    seen.add(cell);
    bool arrived = goals.has(cell);
    const Paint paint = grid.lift(cell);
    for (size_t next = 0; next < found.size() && !arrived; ++next)
        each_move(found[next].move.to(), paint, [&](Move move) {
            if (arrived || seen.has(move.to())) return;
            seen.add(move.to());
            found.push_back({move, int(next)});
            arrived = goals.has(move.to());
        });
    grid.put(cell, paint);
    return found;
}

Cells Robot::reach(Cell cell) {
    Cells cells;
    for (const Arrival& arrival : explore(cell, CellSet())) cells.push_back(arrival.move.to());
    return cells;
}

std::optional<Cell> Robot::travel(Cell cell, const Cells& goals) {
    CellSet wanted(goals);
    std::vector<Arrival> found = explore(cell, wanted);
    Cell end = found.back().move.to();
    if (!grid.has(cell) || !wanted.has(end)) return std::nullopt;
    size_t before = moves.size();
    for (int at = int(found.size()) - 1; at > 0; at = found[at].previous) moves.push_back(found[at].move);
    std::reverse(moves.begin() + before, moves.end());
    if (end != cell) grid.shift(cell, end);
    return end;
}

bool Robot::search(const Cells& window, int displaced, const Accept& accept) {
    if (window.size() > 64) throw std::invalid_argument("a window has at most 64 cells");
    using State = uint64_t;  // a bit for each full cell of the window
    struct Node {
        State state;
        Arrival arrival;
    };
    CellMap<int> index(window.size());
    State first = 0;
    for (int i = 0; i < int(window.size()); ++i)
        if (index.insert(window[i], i)) first |= State(grid.has(window[i])) << i;

    auto cells_of = [&](State bits) {
        Cells cells;
        for (; bits; bits &= bits - 1) cells.push_back(window[std::countr_zero(bits)]);
        return cells;
    };
    State shown = first;
    auto show = [&](State state) {
        for (Cell cell : cells_of(state & ~shown)) grid.add(cell);
        for (Cell cell : cells_of(shown & ~state)) grid.discard(cell);
        shown = state;
    };

    std::vector<Node> nodes{{first, {}}};
    std::unordered_set<State> seen{first};
    for (int next = 0; next < int(nodes.size()); ++next) {
        State state = nodes[next].state;
        show(state);
        try {
            if (next && accept(cells_of(first & ~state), cells_of(state & ~first))) {
                size_t before = moves.size();
                for (int at = next; at; at = nodes[at].arrival.previous) moves.push_back(nodes[at].arrival.move);
                std::reverse(moves.begin() + before, moves.end());
                return true;
            }
        } catch (...) {
            show(first);
            throw;
        }
        for (Cell cell : cells_of(state)) {
            std::optional<bool> spare;
            each_move(cell, 0, [&](Move move) {
                int* landing = index.find(move.to());
                if (!landing) return;
                State after = state ^ (State(1) << *index.find(cell)) ^ (State(1) << *landing);
                if (std::popcount(after & ~first) > displaced || seen.contains(after)) return;
                if (!spare) spare = may_leave(cell);
                if (!*spare) return;
                seen.insert(after);
                nodes.push_back({after, {move, next}});
            });
        }
    }
    show(first);
    return false;
}

}  // namespace pivotplan::KERNEL
