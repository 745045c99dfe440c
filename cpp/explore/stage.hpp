// One configuration at a time, and its legal moves. Changing a cell costs its window, never the robot.
#pragma once

#include "faces.hpp"

namespace pivotplan {

class Stage {
public:
    Stage(const Rules& rules, const Cells& cells, const std::vector<Content>& contents, const Cells& fixed,
          const Cells& blocked)
        : sites(rules.ring(), cells, contents), rules_(rules), fixed_(fixed), blocked_(blocked),
          faces_(sites, find_roomy()) {
        for (Id site = 0; site < sites.modules; ++site) changed_.set(site, true);
    }

    void put(Id site, Content content) { sites.put(site, content, changed_); }

    // Calls `visit(from, to, ccw)` with the sites of each legal move. It must not call `put`.
    template <typename Visit>
    void each_move(Visit visit) {
        refresh();
        faces_.trace();
        movers_.clear();
        faces_.freed(movers_);
        std::erase_if(movers_, [&](Id site) { return sites[site].view != sites[site].first_view; });
        for (Id site : watched_.members())
            if (!faces_.is_cut(site)) movers_.push_back(site);
        for (Id site : movers_) {
            std::array<View, 2> made{};  // two rules may allow the same move
            each_pivot(site, [&](const Rule& rule) {
                if (made[rule.ccw] & bit(rule.to)) return;
                made[rule.ccw] |= bit(rule.to);
                visit(site, sites.window(site)[5 * (rule.to.y + 2) + rule.to.x + 2], rule.ccw);
            });
        }
    }

    Sites sites;

private:
    template <typename Visit>
    void each_pivot(Id site, Visit visit) const {
        Cell cell = sites[site].cell;
        View seen = sites[site].view;
        for (const Rule& rule : rules_.all())
            if (rule.fits(seen) && !blocked_.has(cell + rule.to)) visit(rule);
    }

    bool has_room(Id site) const {
        bool room = false;
        if (sites[site].content && !fixed_.has(sites[site].cell)) each_pivot(site, [&](const Rule&) { room = true; });
        return room;
    }

    SiteSet find_roomy() const {
        SiteSet roomy;
        for (Id site = 0; site < sites.modules; ++site) roomy.set(site, has_room(site));
        return roomy;
    }

    void refresh() {
        while (!changed_.members().empty()) {
            Id site = changed_.members().back();
            changed_.set(site, false);
            faces_.notice(site);
            bool resting = faces_.is_chord(site) && sites[site].view == sites[site].first_view;
            watched_.set(site, !resting && has_room(site));
        }
    }

    const Rules rules_;
    const CellSet fixed_, blocked_;
    Faces faces_;
    SiteSet changed_;
    SiteSet watched_;  // the modules with room to pivot, except for chords that see what they saw at first
    std::vector<Id> movers_;
};

}  // namespace pivotplan
