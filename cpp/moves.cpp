#include "moves.hpp"

#include <charconv>
#include <stdexcept>

namespace pivotplan {

Rules::Rules(Cells ring, const std::vector<Row>& rows) : ring_(std::move(ring)) {
    auto mask = [](const Cells& cells) {
        View all = 0;
        for (Cell cell : cells) {
            if (std::abs(cell.x) > 2 || std::abs(cell.y) > 2) throw std::invalid_argument("a rule sees 5 x 5 cells");
            all |= bit(cell);
        }
        return all;
    };
    for (const auto& [to, ccw, full, empty] : rows) {
        rules_.push_back({to, ccw, mask(full), mask(empty) | mask({to}), empty});
        by_landing_[slot(to, ccw)].push_back(int(rules_.size()) - 1);
    }
}

Cells Moves::carry(Cells cells) const {
    CellMap<size_t> holder(cells.size());
    for (size_t i = 0; i < cells.size(); ++i) holder[cells[i]] = i;
    for (Move move : *this)
        if (size_t* found = holder.find(move.from); found && cells[*found] == move.from) {
            size_t module = *found;
            cells[module] = move.to();
            holder[move.to()] = module;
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

std::string Moves::json(size_t first, size_t last) const {
    std::string text;
    for (size_t i = first; i < std::min(last, size()); ++i) {
        Move move = (*this)[i];
        text += i == first ? "[" : ",[";
        for (int32_t number : {move.from.x, move.from.y, move.to().x, move.to().y}) {
            char digits[12];
            text.append(digits, std::to_chars(digits, digits + 12, number).ptr) += ',';
        }
        text += move.ccw() ? "\"ccw\"]" : "\"cw\"]";
    }
    return text;
}

size_t Moves::read_json(std::string_view text, size_t at) {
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
        return !padded && value >= -kFarthest && value <= kFarthest && take(",");
    };
    for (Cell from, to; take("[") && number(from.x) && number(from.y) && number(to.x) && number(to.y);) {
        bool ccw = take("\"ccw\"");
        if (!(ccw || take("\"cw\"")) || !take("]") || !take(",")) break;
        emplace_back(from, to, ccw);
        at = next - text.data();
    }
    return at;
}

}  // namespace pivotplan
