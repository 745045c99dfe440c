#include "codec.hpp"

#include <array>

#include "varint.hpp"

namespace pivotplan::planar {
namespace {

// A move's first byte. Its top two bits say where the move starts; the others, its offset and turn.
enum Start { kContinues, kJumps, kResumes };
constexpr int kFar = 25;  // the offset that stands for any outside the 5 x 5 cells round the start

constexpr auto kOffsets = [] {
    std::array<Cell, kFar> offsets;
    for (int i = 0; i < kFar; ++i) offsets[i] = {i % 5 - 2, i / 5 - 2};
    return offsets;
}();

Cell shifted(Cell cell, int64_t dx, int64_t dy) { return {coordinate(cell.x + dx), coordinate(cell.y + dy)}; }

}  // namespace

std::string encode(const Moves& moves, size_t first, size_t last) {
    std::string bytes;
    CellMap<size_t> paused;  // the latest move after which a module was left on each cell
    Cell at;
    int64_t lag = 0;
    for (size_t i = first; i < std::min(last, moves.size()); at = moves[i++].to()) {
        Move move = moves[i];
        Cell step = move.to() - move.from;
        bool far = std::abs(step.x) > 2 || std::abs(step.y) > 2;
        int code = 2 * (far ? kFar : 5 * (step.y + 2) + step.x + 2) + move.tag();
        if (move.from == at) {
            bytes += char(kContinues << 6 | code);
        } else {
            if (i > first) paused[at] = i - 1;
            if (size_t* earlier = paused.find(move.from)) {
                bytes += char(kResumes << 6 | code);
                put(bytes, int64_t(i - *earlier) - lag);
                lag = int64_t(i - *earlier);
            } else {
                bytes += char(kJumps << 6 | code);
                put(bytes, move.from.x - at.x), put(bytes, move.from.y - at.y);
            }
        }
        if (far) put(bytes, step.x), put(bytes, step.y);
    }
    return bytes;
}

void decode(std::string_view bytes, Moves& moves, size_t total) {
    auto next = reinterpret_cast<const uint8_t*>(bytes.data()), end = next + bytes.size();
    auto jump = [&](Cell from) {
        int64_t dx = take(next, end), dy = take(next, end);
        return shifted(from, dx, dy);
    };
    const size_t first = moves.size();
    Cell at;
    int64_t lag = 0;
    for (size_t i = first; next < end; ++i) {
        if (i >= total) throw std::invalid_argument("there are more moves than were announced");
        int byte = *next++, start = byte >> 6, offset = (byte & 63) / 2;
        if (start > kResumes || offset > kFar) throw std::invalid_argument("its code is unknown");
        if (start == kJumps) at = jump(at);
        if (start == kResumes) {
            lag += take(next, end);
            if (lag < 1 || size_t(lag) > i - first) throw std::invalid_argument("it follows no move of its chunk");
            at = moves[i - lag].to();
        }
        Cell to = offset == kFar ? jump(at) : shifted(at, kOffsets[offset].x, kOffsets[offset].y);
        moves.emplace_back(at, to, byte & 1);
        at = to;
    }
}

}  // namespace pivotplan::planar
