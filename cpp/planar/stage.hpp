// One configuration at a time, and its legal moves. Changing a cell costs its window, never the robot.
#pragma once

#include "faces.hpp"
#include "robot.hpp"

namespace pivotplan::planar {

class Stage {
public:
    // The modules of `start` are on `cells`.
    Stage(Robot& start, const Cells& cells, const std::vector<Content>& contents)
        : sites(start.rules.ring(), cells, contents), start_(start), faces_(sites, find_roomy()) {
        for (Id site = 0; site < sites.modules; ++site) changed_.set(site, true);
    }

    void put(Id site, Content content) { sites.put(site, content, changed_); }

    // Calls `visit(from, to, ccw)` with the sites of each legal move, and returns the work that it took.
    // `visit` must not call `put`.
    template <typename Visit>
    int64_t each_move(Visit visit) {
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
                if (made[rule.tag] & bit(rule.to)) return;
                made[rule.tag] |= bit(rule.to);
                visit(site, sites.window(site)[5 * (rule.to.y + 2) + rule.to.x + 2], rule.tag);
            });
        }
        return int64_t(watched_.members().size() + movers_.size());
    }

    Sites sites;

private:
    template <typename Visit>
    void each_pivot(Id site, Visit visit) const {
        Cell cell = sites[site].cell;
        start_.rules.each_of(start_.rules.fitting(sites[site].view), [&](const Rule& rule) {
            if (start_.may_land(cell + rule.to)) visit(rule);
        });
    }

    bool has_room(Id site) const {
        bool room = false;
        if (sites[site].content && !start_.fixed.has(sites[site].cell)) each_pivot(site, [&](const Rule&) { room = true; });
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

    const Robot& start_;
    Faces faces_;
    SiteSet changed_;
    SiteSet watched_;  // the modules with room to pivot, except for chords that see what they saw at first
    std::vector<Id> movers_;
};

}  // namespace pivotplan::planar
