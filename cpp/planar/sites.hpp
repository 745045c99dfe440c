// The cells that an exploration has met, numbered, with one configuration shown on them.
#pragma once

#include "grid.hpp"
#include "site_set.hpp"

namespace pivotplan::planar {

struct Site {
    Cell cell;
    Content content, first_content;  // now, and in the start
    View view, first_view;
    std::array<Id, 6> ring{kNone, kNone, kNone, kNone, kNone, kNone};
    Id window = kNone;
};

// The start's modules are sites 0 to n - 1. Other sites, and the links between sites, appear when needed.
class Sites {
public:
    using Window = std::array<Id, 25>;  // in the order of a View's bits

    Sites(const Cells& ring, const Cells& cells, const std::vector<Content>& contents)
        : ring(ring), modules(Id(cells.size())), start_(cells), ids_(cells.size()) {
        all_.reserve(cells.size());
        for (Id site = 0; site < modules; ++site) add(cells[site], contents.at(site));
    }

    const Site& operator[](Id site) const { return all_[site]; }
    size_t size() const { return all_.size(); }

    Id find(Cell cell) {
        Id* found = ids_.find(cell);
        return found ? *found : kNone;
    }

    Id at(Cell cell) {
        Id site = find(cell);
        return site == kNone ? add(cell, kEmpty) : site;
    }

    Id neighbour(Id site, int side) {
        if (all_[site].ring[side] == kNone) {
            Id near = at(all_[site].cell + ring[side]);
            all_[site].ring[side] = near;
        }
        return all_[site].ring[side];
    }

    // The reference lasts until the next call.
    const Window& window(Id site) {
        if (all_[site].window == kNone) {
            Window made;
            for (int i = 0; i < 25; ++i) made[i] = at(all_[site].cell + Cell{i % 5 - 2, i / 5 - 2});
            all_[site].window = Id(windows_.size());
            windows_.push_back(made);
        }
        return windows_[all_[site].window];
    }

    // Adds each site whose view changes to `changed`.
    void put(Id site, Content content, SiteSet& changed) {
        bool flips = !content != !all_[site].content;
        all_[site].content = content;
        if (!flips) return;
        const Window& near = window(site);
        for (int i = 0; i < 25; ++i) {
            all_[near[i]].view ^= View(1) << (24 - i);
            changed.set(near[i], true);
        }
    }

    const Cells ring;
    const Id modules;

private:
    // A cell changes only once its whole window has sites, so a new site still sees the start.
    Id add(Cell cell, Content content) {
        View seen = start_.view(cell);
        all_.push_back({cell, content, content, seen, seen});
        return ids_[cell] = Id(all_.size() - 1);
    }

    CellSet start_;
    CellMap<Id> ids_;
    std::vector<Site> all_;
    std::vector<Window> windows_;
};

}  // namespace pivotplan::planar
