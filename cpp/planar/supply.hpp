// Finds the best spare module for a vacancy, and brings it there.
#pragma once

#include "robot.hpp"

namespace pivotplan::planar {

constexpr double kDoubt = 1;  // runners-up within so many moves of the best are kept in reserve

// Spare modules, each with a bonus. The best one has the least trip length minus bonus.
class Supply {
public:
    void offer(const Cells& cells, const std::vector<double>& bonuses) {
        for (size_t i = 0; i < cells.size(); ++i) {
            members_.add(cells[i]);
            bonus_[cells[i]] = bonuses.at(i);
            most_ = std::max(most_, bonuses[i]);
        }
    }

    void withdraw(const Cells& cells) {
        for (Cell cell : cells) members_.discard(cell);
    }

    bool has(Cell cell) const { return members_.has(cell); }

    // Returns the cell that the module left. A first search stops once nothing farther could be better;
    // as it only estimates the trips, a full one follows if none of its finds can make the journey.
    std::optional<Cell> fetch(Robot& robot, Cell vacancy) {
        if (robot.grid.has(vacancy) || !robot.may_land(vacancy) || !robot.grid.degree(vacancy)) return std::nullopt;
        CellSet tried;
        for (bool whole : {false, true})
            for (auto [cost, cell] : candidates(robot, vacancy, whole)) {
                if (tried.has(cell)) continue;
                tried.add(cell);
                if (!robot.travel(cell, {vacancy})) continue;
                members_.discard(cell);
                return cell;
            }
        return std::nullopt;
    }

private:
    // Moves are reversible, so a phantom module that sets out from the vacancy passes those that can come.
    std::vector<std::pair<double, Cell>> candidates(const Robot& robot, Cell vacancy, bool whole) {
        View sides = 0, block = 0;
        for (Cell step : robot.grid.ring()) sides |= bit(step);
        for (int x = -1; x <= 1; ++x)
            for (int y = -1; y <= 1; ++y) block |= bit({x, y});
        const int most_neighbours = std::popcount(sides) / 2;  // with more, a module has no room to pivot

        std::vector<std::pair<double, Cell>> found;
        std::vector<std::pair<Cell, int>> queue{{vacancy, 0}};
        CellSet seen;
        auto is_new = [&](Cell cell) { return !seen.has(cell) && (seen.add(cell), true); };
        seen.add(vacancy);
        double best = 1e300;
        for (size_t next = 0; next < queue.size(); ++next) {
            const Cell at = queue[next].first;
            const auto far = queue[next].second;  // Clang 14 cannot capture a structured binding
            if (!whole && far - most_ > best) break;
            View full = robot.grid.view(at);
            for (View near = members_.view(at) & (whole || !next ? full : full & block); near; near &= near - 1) {
                int index = std::countr_zero(near);
                View its_sides = index >= 12 ? sides << (index - 12) : sides >> (12 - index);
                if (block >> index & 1 && std::popcount(full & its_sides) > most_neighbours) continue;
                Cell cell = at + Cell{index % 5 - 2, index / 5 - 2};
                if (!is_new(cell) || (!whole && far - bonus_[cell] > best + kDoubt)) continue;
                if (!can_leave(robot, cell, whole)) continue;
                found.emplace_back(far - bonus_[cell], cell);
                best = std::min(best, found.back().first);
            }
            robot.each_move(at, 0, [&](Move move) {
                if (is_new(move.to())) queue.emplace_back(move.to(), far + 1);
            });
        }
        std::sort(found.begin(), found.end());
        return found;
    }

    // Finding a cut vertex takes a long walk, so a first search trusts a refusal until a cell nearby changes.
    bool can_leave(const Robot& robot, Cell cell, bool whole) {
        View &refused = refused_[cell], now = robot.grid.view(cell);
        if (whole || refused != now) refused = robot.options(cell).empty() ? now : 0;
        return !refused;
    }

    CellMap<View> refused_;
    CellSet members_;
    CellMap<double> bonus_;
    double most_ = -1e300;
};

}  // namespace pivotplan::planar
