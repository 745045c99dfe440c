#include "faces.hpp"

#include <algorithm>

namespace pivotplan::planar {

Faces::Faces(Sites& sites, const SiteSet& wanted) : sites_(sites), sides_(int(sites.ring.size())) {
    for (int side = 0; side < sides_; ++side) {
        Cell here = sites.ring[side], after = sites.ring[(side + 1) % sides_];
        toward_[side] = bit(here);
        halo_ |= fan_[side] = bit(here) | bit(after) | (sides_ == 4 ? bit(here + after) : 0);
    }
    walk_start();
    nest_chords(wanted);
}

Faces::Angle Faces::next(Angle angle) {
    View seen = sites_[angle.site].view;
    int side = angle.side, half = sides_ / 2;
    do side = side + 1 == sides_ ? 0 : side + 1;
    while (!(seen & toward_[side]));
    return {sites_.neighbour(angle.site, side), side < half ? side + half : side - half};
}

void Faces::walk_start() {
    position_of_.assign(slot(sites_.modules, 0), kNone);
    for (Id site = 0; site < sites_.modules; ++site)
        for (int side = 0; side < sides_; ++side) {
            if (!opens(sites_[site].view, side) || position_of_[slot(site, side)] != kNone) continue;
            face_begins_.push_back(Id(positions_.size()));
            for (Angle at{site, side}; position_of_[slot(at.site, at.side)] == kNone; at = next(at)) {
                position_of_[slot(at.site, at.side)] = Id(positions_.size());
                positions_.push_back({at, Id(face_begins_.size() - 1), 0});
            }
        }
    face_begins_.push_back(Id(positions_.size()));
}

void Faces::nest_chords(const SiteSet& wanted) {
    is_chord_.resize(sites_.modules);
    chords_.push_back({kNone, 0, kNone, 0, 0, 0});
    Id open = 0;
    for (Id at = 0; at < positions_.size(); ++at) {
        if (chords_[open].last == at) open = chords_[open].parent;
        positions_[at].chord = open;
        Id site = positions_[at].angle.site, other = 0;
        if (!wanted.has(site)) continue;
        int others = 0;
        for (int side = 0; side < sides_; ++side)
            if (Id position = position_of_[slot(site, side)]; position != kNone && position != at)
                other = position, ++others;
        if (others != 1 || other < at || positions_[other].face != positions_[at].face) continue;
        const Chord &parent = chords_[open], &above = chords_[parent.jump];
        bool even = parent.depth - above.depth == above.depth - chords_[above.jump].depth;
        chords_.push_back({site, at, other, open, even ? above.jump : open, parent.depth + 1});
        open = Id(chords_.size() - 1);
        is_chord_[site] = true;
    }
}

void Faces::notice(Id site) {
    const Site& here = sites_[site];
    disturbed_.set(site, (here.content || here.first_content) && (here.view ^ here.first_view) & halo_);
}

// The break that ends the stretch of `position`, or kNone if its whole face is as it was.
Id Faces::stretch(Id position) const {
    Id face = positions_[position].face;
    auto on_face = [&](auto found) { return found != breaks_.end() && *found < face_begins_[face + 1]; };
    auto found = std::ranges::lower_bound(breaks_, position);
    if (!on_face(found)) found = std::ranges::lower_bound(breaks_, face_begins_[face]);
    return on_face(found) ? Id(found - breaks_.begin()) : kNone;
}

void Faces::trace() {
    breaks_.clear();
    for (Id site : disturbed_.members())
        for (int side = 0; side < sides_ && site < sites_.modules; ++side)
            if (Id position = position_of_[slot(site, side)]; position != kNone) breaks_.push_back(position);
    std::ranges::sort(breaks_);
    stretch_face_.assign(breaks_.size(), kNone);
    angle_face_.assign(disturbed_.members().size() * sides_, kNone);

    auto label = [&](Angle angle) -> Id& { return angle_face_[slot(disturbed_.place(angle.site), angle.side)]; };
    Id face = Id(face_begins_.size());  // new faces are numbered after the start's
    for (Id site : disturbed_.members())
        for (int side = 0; side < sides_ && sites_[site].content; ++side) {
            if (!opens(sites_[site].view, side)) continue;
            ++face;
            for (Angle at{site, side}; label(at) == kNone;) {
                label(at) = face;
                at = next(at);
                if (disturbed_.has(at.site)) continue;
                Id end = stretch(position_of_[slot(at.site, at.side)]);
                stretch_face_[end] = face;
                at = positions_[breaks_[end]].angle;
            }
        }
}

Id Faces::face(Angle angle) const {
    if (disturbed_.has(angle.site)) return angle_face_[slot(disturbed_.place(angle.site), angle.side)];
    Id position = position_of_[slot(angle.site, angle.side)], end = stretch(position);
    return end == kNone ? positions_[position].face : stretch_face_[end];
}

bool Faces::is_cut(Id site) const {
    std::array<int, 6> open;
    int count = 0;
    for (int side = 0; side < sides_; ++side)
        if (opens(sites_[site].view, side)) open[count++] = side;
    for (int i = 1; i < count; ++i)
        for (int j = 0; j < i; ++j)
            if (face({site, open[i]}) == face({site, open[j]})) return true;
    return false;
}

// The chords that begin in a stretch and end beyond it enclose its break. From the inside out, their
// first ends fall and their last ends rise.
void Faces::freed(std::vector<Id>& found) const {
    for (size_t i = 0; i < breaks_.size(); ++i) {
        Id from = i ? breaks_[i - 1] + 1 : 0;
        if (from == breaks_[i]) continue;
        for (Id at = positions_[breaks_[i]].chord; at && chords_[at].first >= from;) {
            const Chord& chord = chords_[at];
            Id end = stretch(chord.last);
            if (breaks_[end] != chord.last && stretch_face_[end] == stretch_face_[i]) {
                Id beyond = breaks_[end] > chord.last ? breaks_[end] : kNone;
                while (chords_[at].last < beyond)
                    at = chords_[chords_[at].jump].last < beyond ? chords_[at].jump : chords_[at].parent;
                continue;
            }
            if (!disturbed_.has(chord.site)) found.push_back(chord.site);
            at = chord.parent;
        }
    }
}

}  // namespace pivotplan::planar
