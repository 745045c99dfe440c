#include "rules.hpp"

#include <map>
#include <stdexcept>

namespace pivotplan::spatial {

Rules::Rules(Cells ring, std::vector<Rule> rules) : ring_(std::move(ring)), rules_(std::move(rules)) {
    struct Masks {
        unsigned full = 0, empty = 0;
    };
    std::map<int, std::map<size_t, Masks>> masks;  // by row and rule
    for (size_t i = 0; i < rules_.size(); ++i) {
        if (rules_[i].tag != i) throw std::invalid_argument("a rule's tag is its index");
        for (bool full : {false, true})
            for (Cell offset : full ? rules_[i].supports : rules_[i].swept) {
                if (extent(offset) > kSight) throw std::invalid_argument("a rule looks too far");
                Masks& own = masks[View::row_of(offset)][i];
                (full ? own.full : own.empty) |= 1u << (offset.x + kSight);
            }
    }
    for (const auto& entry : masks) rows_.push_back(entry.first);
    for (size_t first = 0; first < rules_.size(); first += 64)
        for (int row : rows_) {
            Table& table = tables_.emplace_back();
            for (size_t i = first; i < std::min(first + 64, rules_.size()); ++i) {
                const Masks own = masks[row][i];
                for (unsigned bits = 0; bits < table.size(); ++bits)
                    table[bits] |= uint64_t((bits & (own.full | own.empty)) == own.full) << (i - first);
            }
        }
}

}  // namespace pivotplan::spatial
