// Melting, for the rough part of the difference. This chooses where each episode runs, and how long.
#pragma once

#include "episode.hpp"

namespace pivotplan::KERNEL::direct {

class Melter {
public:
    Melter(Ends& ends, uint64_t seed) : ends_(ends), random_(seed), episode_(ends, random_) {}

    // Runs one episode, and keeps it if it gains.
    void melt(Watch& watch);

    // To be called after others have moved modules, which is then never taken back.
    void rebase() { record_ = SIZE_MAX; }

private:
    static constexpr int kLevels = 12;

    void begin(Watch& watch);
    void uncross();
    void mind_the_record();
    int choose_level() const;
    Cell choose_focus(int level);
    void send_home();

    Ends& ends_;
    Random random_;
    Episode episode_;
    bool begun_ = false;
    Cell focus_{};
    Cell pole_{};  // the higher levels work from this side of the robot to the other
    CellMap<int32_t> tries_;                // how often a stray on the cell has been the focus lately
    std::array<int64_t, kLevels> spent_{};  // lately, by level
    size_t record_ = SIZE_MAX;              // the fewest pairs of strays
    Ends::Moment best_{};                   // when that was reached
    int64_t leeway_ = 0;                    // the moves that may be made without a new record
};

}  // namespace pivotplan::KERNEL::direct
