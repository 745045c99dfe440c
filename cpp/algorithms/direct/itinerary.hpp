// A legal plan as a list of trips, and the one way to change it: an edit, which is checked first.
//
// A trip is one module's run of moves. An edit changes what a few cells hold over a stretch of time, so only the
// trips that can see those cells then are looked at again. They are found by their footprints: a word in which
// each block of cells has a bit. The robot is kept at several moments, called bookmarks, so that any moment is
// a few trips from one of them. The cost of an edit therefore follows its surroundings, and not the plan.
#pragma once

#include <deque>

#include "flood.hpp"
#include "stretch.hpp"

namespace pivotplan::KERNEL::direct {

struct Trip {
    Cell from, to;
    Kind kind;
    uint32_t credit;  // says who made it, and is handed on to the trips that replace it
};

// Drops some trips and adds others, with the same net effect.
struct Edit {
    struct Change {
        int time;  // the trip that is dropped, or that the new one goes before
        bool adds;
        Trip trip;
    };
    std::vector<Change> changes;
};

// Sees all moves as an edit would leave them, and says whether to make it.
using Judge = std::function<bool(const Moves&)>;

class Itinerary {
public:
    Itinerary(const Task& task, const Stretch& stretch);

    int size() const { return int(entries_.size()); }
    const Trip& operator[](int time) const { return entries_[time].trip; }
    const Moves& path(int time) const { return paths_[entries_[time].path]; }
    int64_t length() const { return length_; }
    const Task& task() const { return task_; }
    void write(Stretch& stretch) const;

    // The robot just before that trip. It lasts until the next call.
    const Robot& at(int time) { return seek(time).robot; }
    Kind kind_at(int time, Cell cell);

    static uint64_t footprint(Cell cell);
    // The next trip after `time`, going by `step`, whose footprint meets `blocks`. Past the end if there is none.
    int next_near(int time, int step, uint64_t blocks);
    // Likewise the next that begins or ends on the cell.
    int next_visit(int time, int step, Cell cell);

    // Makes the edit if the plan stays legal and grows by at most `slack` moves. Trips that pass a changed
    // cell are routed anew. If one of those is to blame for a refusal, it is `obstacle`.
    bool attempt(Edit& edit, int64_t slack);
    int obstacle = -1;
    Judge judge;  // if there is one, it has the last word on each edit

    int64_t work = 0;  // in cells searched; cheaper things count in proportion

private:
    struct Entry {
        Trip trip;
        uint32_t path;
        int32_t radius;  // its cut test looked no further from its start
    };
    struct Bookmark {
        Robot robot;
        int time;
    };
    struct Difference {
        Cell cell;
        Kind old, draft;
    };
    // Some consecutive moves of a path.
    struct Section {
        int first = INT32_MAX, last = -1;
    };
    struct Draft {
        int time;
        Entry entry;
    };

    Bookmark& seek(int time);
    void slide(Bookmark& bookmark, int time);
    bool note(const Edit::Change& change);
    void differences_before(const Edit& edit, size_t change);
    void show(Grid& grid, bool draft) const;
    bool affects(const Entry& entry, Section& section, bool& backbone);
    bool mend(Robot& robot, Entry& entry, Section section, int64_t slack);
    bool spares(Grid& grid, Entry& entry);
    bool route(Robot& robot, const Trip& trip, int64_t most, Moves& path);
    bool still_fits(Robot& robot, const Entry& entry);
    bool draft_additions(const Edit& edit, int64_t slack, int64_t& growth);
    bool draft_the_rest(const Edit& edit, int64_t slack, int64_t& growth);
    bool approved(const Edit& edit);
    void adopt(const Edit& edit);
    uint64_t footprint(const Entry& entry) const;
    uint32_t new_path();

    const Task& task_;
    const Rules& rules_;
    CellMap<Kind> first_kinds_;
    Kind only_kind_ = kNothing;  // if all modules are alike
    std::vector<Entry> entries_;
    std::vector<uint64_t> footprints_;
    std::deque<Moves> paths_;
    std::vector<uint32_t> spare_paths_, drafted_paths_;
    std::deque<Bookmark> bookmarks_;
    std::vector<int> bookmark_times_;
    int64_t length_ = 0;

    std::vector<Difference> differences_;
    std::vector<Draft> added_, altered_;
    Moves drafted_moves_;
    Flood flood_;
};

}  // namespace pivotplan::KERNEL::direct
