// Puts a plan's trips in another legal order, in which those that lie near each other tend to be neighbours.
// A short stretch of it then holds most of what happens in one place, and can be shortened on its own.
#pragma once

#include "stretch.hpp"

namespace pivotplan::KERNEL::direct {

// Each seed groups the cells differently.
Stretch regrouped(const Task& task, const Stretch& stretch, uint64_t seed, Watch& watch);

}  // namespace pivotplan::KERNEL::direct
