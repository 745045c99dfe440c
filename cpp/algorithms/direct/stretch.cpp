#include "stretch.hpp"

namespace pivotplan::KERNEL::direct {

std::vector<Span> Stretch::trips() const {
    std::vector<Span> found;
    size_t next = 0;
    for (auto [number, count] : credits)
        for (const size_t end = next + count; next < end;) {
            const size_t first = next++;
            while (next < end && moves[next].from == moves[next - 1].to()) ++next;
            found.push_back({first, next, number});
        }
    return found;
}

std::vector<Stretch> Stretch::split(size_t first, size_t each) const {
    Modules modules = start;
    CellMap<size_t> holder(modules.size());
    for (size_t i = 0; i < modules.size(); ++i) holder[modules[i].first] = i;
    std::vector<Stretch> parts{{modules, {}, {}}};
    size_t room = std::max<size_t>(first, 1);
    for (const Span& trip : trips()) {
        if (!room) {
            parts.push_back({modules, {}, {}});
            room = each;
        }
        --room;
        parts.back().append(*this, trip);
        const size_t module = holder[moves[trip.first].from];
        modules[module].first = moves[trip.last - 1].to();
        holder[modules[module].first] = module;
    }
    return parts;
}

void Stretch::append(const Stretch& source, Span trip) {
    moves.insert(moves.end(), source.moves.begin() + trip.first, source.moves.begin() + trip.last);
    credit(trip.credit, trip.last - trip.first);
}

void Stretch::append(const Stretch& later) {
    moves.insert(moves.end(), later.moves.begin(), later.moves.end());
    for (auto [number, count] : later.credits) credit(number, count);
}

void Stretch::credit(uint32_t number, size_t count) {
    if (credits.empty() || credits.back().first != number) credits.emplace_back(number, 0);
    credits.back().second += count;
}

}  // namespace pivotplan::KERNEL::direct
