// A move is its rule and where it starts, in one number; then the way to its start, unless the move before
// landed there; then the way to its landing, unless the last move of that rule went the same way.
#include "codec.hpp"

#include <unordered_map>

#include "varint.hpp"

namespace pivotplan::spatial {
namespace {

constexpr int64_t kJumps = 1, kNewStep = 2;

void put_cell(std::string& bytes, Cell cell) {
    for (int axis = 0; axis < kDimension; ++axis) put(bytes, cell[axis]);
}

}  // namespace

std::string encode(const Moves& moves, size_t first, size_t last) {
    std::string bytes;
    std::unordered_map<Tag, Cell> steps;
    Cell at;
    for (size_t i = first; i < std::min(last, moves.size()); at = moves[i++].to()) {
        const Move move = moves[i];
        const Cell step = move.to() - move.from;
        const bool jumps = move.from != at, new_step = std::exchange(steps[move.rule], step) != step;
        put(bytes, 4 * int64_t(move.rule) + kJumps * jumps + kNewStep * new_step);
        if (jumps) put_cell(bytes, move.from - at);
        if (new_step) put_cell(bytes, step);
    }
    return bytes;
}

void decode(std::string_view bytes, Moves& moves, size_t total) {
    auto next = reinterpret_cast<const uint8_t*>(bytes.data()), end = next + bytes.size();
    auto jump = [&](Cell from) {
        for (int axis = 0; axis < kDimension; ++axis) from[axis] = coordinate(from[axis] + take(next, end));
        return from;
    };
    std::unordered_map<Tag, Cell> steps;
    for (Cell at; next < end; at = moves.back().to()) {
        if (moves.size() >= total) throw std::invalid_argument("there are more moves than were announced");
        const int64_t code = take(next, end);
        if (code < 0 || code / 4 > kFarthest) throw std::invalid_argument("its code is unknown");
        const Tag rule = Tag(code / 4);
        if (code & kJumps) at = jump(at);
        Cell &step = steps[rule], to;
        if (code & kNewStep) step = jump(at) - at;
        for (int axis = 0; axis < kDimension; ++axis) to[axis] = coordinate(int64_t(at[axis]) + step[axis]);
        moves.emplace_back(at, to, rule);
    }
}

}  // namespace pivotplan::spatial
