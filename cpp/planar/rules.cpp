#include "rules.hpp"

#include <stdexcept>

namespace pivotplan::planar {
namespace {

View mask(const Cells& cells) {
    View all = 0;
    for (Cell cell : cells) {
        if (extent(cell) > kSight) throw std::invalid_argument("a planar rule sees 5 x 5 cells");
        all |= bit(cell);
    }
    return all;
}

}  // namespace

Rules::Rules(Cells ring, std::vector<Rule> rules) : ring_(std::move(ring)), rules_(std::move(rules)) {
    if (rules_.size() > 64) throw std::invalid_argument("the planar kernel takes 64 rules");
    for (size_t i = 0; i < rules_.size(); ++i) {
        const Rule& rule = rules_[i];
        if (rule.needs_contact || !rule.demands.empty()) throw std::invalid_argument("this is no planar rule");
        const Masks masks{mask(rule.supports), mask(rule.swept) | mask({rule.to})};
        masks_.push_back(masks);
        by_landing_[rule.tag][std::countr_zero(bit(rule.to))] |= uint64_t(1) << i;
        for (int part = 0; part < 3; ++part) {
            const View full = masks.full >> 9 * part & 511, empty = masks.empty >> 9 * part & 511;
            for (View bits = 0; bits < 512; ++bits)
                fits_[part][bits] |= uint64_t((bits & (full | empty)) == full) << i;
        }
    }
}

}  // namespace pivotplan::planar
