// One configuration of an exploration at a time, and its legal moves. Listing them reads the whole robot.
#pragma once

#include "robot.hpp"
#include "site_set.hpp"

namespace pivotplan::spatial {

struct Site {
    Cell cell;
    Content content, first_content;  // now, and in the start
};

// The cells that an exploration has met, numbered. The start's modules are sites 0 to n - 1.
class Sites {
public:
    Sites(const Cells& cells, const std::vector<Content>& contents) : modules(Id(cells.size())) {
        for (Id site = 0; site < modules; ++site) add(cells[site], contents.at(site));
    }

    const Site& operator[](Id site) const { return all_[site]; }
    size_t size() const { return all_.size(); }
    void put(Id site, Content content) { all_[site].content = content; }

    Id find(Cell cell) const {
        const Id* found = ids_.find(cell);
        return found ? *found : kNone;
    }

    Id at(Cell cell) {
        const Id site = find(cell);
        return site == kNone ? add(cell, kEmpty) : site;
    }

    const Id modules;

private:
    Id add(Cell cell, Content content) {
        all_.push_back({cell, content, content});
        return ids_[cell] = Id(all_.size() - 1);
    }

    CellMap<Id> ids_;
    std::vector<Site> all_;
};

class Stage {
public:
    // The stage moves the modules of `start`, which are on `cells`.
    Stage(Robot& start, const Cells& cells, const std::vector<Content>& contents)
        : sites(cells, contents), robot_(start) {
        for (Id site = 0; site < sites.modules; ++site) {
            paints_.resize(std::max<size_t>(paints_.size(), contents[site] + 1));
            paints_[contents[site]] = start.grid.paint(cells[site]);
            full_.set(site, true);
        }
    }

    void put(Id site, Content content) {
        sites.put(site, content);
        full_.set(site, content);
        if (content) robot_.grid.put(sites[site].cell, paints_[content]);
        else robot_.grid.discard(sites[site].cell);
    }

    // Calls `visit(from, to, tag)` with the sites of each legal move, and returns the work that it took.
    // `visit` must not call `put`.
    template <typename Visit>
    int64_t each_move(Visit visit) {
        cells_.clear();
        for (Id site : full_.members()) cells_.push_back(sites[site].cell);
        moves_.clear();
        robot_.list_moves(cells_, moves_);
        for (Move move : moves_) visit(sites.at(move.from), sites.at(move.to()), move.rule);
        return 4 * int64_t(cells_.size());
    }

    Sites sites;

private:
    Robot& robot_;
    std::vector<Paint> paints_;  // by content
    SiteSet full_;
    Cells cells_;
    Moves moves_;
};

}  // namespace pivotplan::spatial
