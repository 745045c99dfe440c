// A site is a cell that an exploration has given a number.
#pragma once

#include "cells.hpp"

namespace pivotplan::KERNEL {

using Id = uint32_t;
constexpr Id kNone = ~Id(0);

// What a cell holds: nothing, a module without a colour, or one of the colours from 2 up.
using Content = uint32_t;
constexpr Content kEmpty = 0, kPlain = 1;

// A set of sites, with constant time for everything.
class SiteSet {
public:
    const std::vector<Id>& members() const { return members_; }
    bool has(Id site) const { return site < place_.size() && place_[site] != kNone; }
    Id place(Id site) const { return place_[site]; }

    void set(Id site, bool member) {
        if (member == has(site)) return;
        if (member) {
            if (site >= place_.size()) place_.resize(2 * size_t(site) + 1, kNone);
            place_[site] = Id(members_.size());
            members_.push_back(site);
            return;
        }
        members_[place_[site]] = members_.back();
        place_[members_.back()] = place_[site];
        members_.pop_back();
        place_[site] = kNone;
    }

private:
    std::vector<Id> members_, place_;
};

}  // namespace pivotplan::KERNEL
