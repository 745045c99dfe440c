#include "moves.hpp"

#include <charconv>
#include <type_traits>

#include "grid.hpp"

namespace pivotplan::KERNEL {

// A file names a planar move's turn, and the index of any other move's rule.
constexpr bool kNamesTurns = std::is_same_v<Tag, bool>;

Cells Moves::carry(Cells cells, Watch& watch) const {
    CellMap<size_t> holder(cells.size());
    for (size_t i = 0; i < cells.size(); ++i) holder[cells[i]] = i;
    for (size_t i = 0; i < size();) {
        const size_t first = i;
        Cell from = (*this)[i].from, to = (*this)[i].to();
        while (++i < size() && (*this)[i].from == to) to = (*this)[i].to();  // only a trip's ends count
        watch.tick(int64_t(i - first));
        const size_t* found = holder.find(from);
        if (!found || cells[*found] != from) continue;
        const size_t module = *found;
        cells[module] = to;
        holder[to] = module;
    }
    return cells;
}

std::pair<Cells, Cells> Moves::change(size_t first, size_t last) const {
    CellSet gone, come;
    last = std::min(last, size());
    for (size_t i = first; i < last;) {
        Cell from = (*this)[i].from, to = (*this)[i].to();
        while (++i < last && (*this)[i].from == to) to = (*this)[i].to();  // only a trip's ends count
        come.has(from) ? come.discard(from) : gone.add(from);
        gone.has(to) ? gone.discard(to) : come.add(to);
    }
    return {gone.cells(), come.cells()};
}

std::string Moves::json(size_t first, size_t last, int dimension) const {
    std::string text;
    auto write = [&](int64_t number) -> std::string& {
        char digits[20];
        return text.append(digits, std::to_chars(digits, digits + 20, number).ptr);
    };
    for (size_t i = first; i < std::min(last, size()); ++i) {
        Move move = (*this)[i];
        text += i == first ? "[" : ",[";
        for (Cell cell : {move.from, move.to()})
            for (int axis = 0; axis < dimension; ++axis) write(cell[axis]) += ',';
        if (kNamesTurns) text += move.tag() ? "\"ccw\"]" : "\"cw\"]";
        else write(move.tag()) += ']';
    }
    return text;
}

size_t Moves::read_json(std::string_view text, size_t at, int dimension) {
    if (at > text.size()) return at;
    const char *next = text.data() + at, *end = text.data() + text.size();
    auto skip_space = [&] {
        while (next < end && (*next == ' ' || *next == '\n' || *next == '\r' || *next == '\t')) ++next;
    };
    auto take = [&](std::string_view word) {
        skip_space();
        bool there = std::string_view(next, end - next).starts_with(word);
        if (there) next += word.size();
        return there;
    };
    auto number = [&](int32_t& value) {
        skip_space();
        auto [stop, error] = std::from_chars(next, end, value);
        if (error != std::errc()) return false;
        const char* digits = next + (*next == '-');
        bool padded = *digits == '0' && stop - digits > 1;  // JSON has no leading zeros
        next = stop;
        return !padded && value >= -kFarthest && value <= kFarthest;
    };
    auto cell = [&](Cell& value) {
        for (int axis = 0; axis < dimension; ++axis)
            if (!number(value[axis]) || !take(",")) return false;
        return true;
    };
    auto tag = [&](int32_t& value) {
        if (!kNamesTurns) return number(value) && value >= 0;
        value = take("\"ccw\"");
        return value || take("\"cw\"");
    };
    Cell from, to;
    for (int32_t last = 0; take("[") && cell(from) && cell(to) && tag(last) && take("]") && take(",");) {
        emplace_back(from, to, Tag(last));
        at = next - text.data();
    }
    return at;
}

}  // namespace pivotplan::KERNEL
