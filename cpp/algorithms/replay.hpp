// The verifier's replay.
#pragma once

#include "robot.hpp"

namespace pivotplan::KERNEL {

struct Breach {
    enum Kind { kAbsent, kFixed, kBackbone, kMisfit, kBlocked, kCollision } kind;
    size_t move;
};

// Replays a plan on the robot's grid. `steps` may be empty, for one move a step. After a breach
// by a misfit or a collision, the grid holds the modules that stay during that step.
std::optional<Breach> replay(Robot& robot, const Moves& moves, const std::vector<uint32_t>& steps, Watch& watch);

}  // namespace pivotplan::KERNEL
