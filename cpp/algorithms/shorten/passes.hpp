// The passes that look for edits. Each goes on until it is done, the itinerary's work reaches `until`,
// or `watch` says to stop.
#pragma once

#include "itinerary.hpp"

namespace pivotplan::KERNEL {

// Gives every trip a shortest route.
void straighten(Itinerary& plan, int64_t until, Watch& watch);

// Makes one trip of two, at most `reach` apart, of which one ends on the cell where the other begins.
void merge(Itinerary& plan, int reach, int64_t until, Watch& watch);

// Simulated annealing by random edits. The temperature, in moves, falls from `heat` to nothing.
void anneal(Itinerary& plan, double heat, uint64_t seed, int64_t until, Watch& watch);

}  // namespace pivotplan::KERNEL
