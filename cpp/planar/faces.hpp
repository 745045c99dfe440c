// The cut vertices of a configuration, at a cost that follows its difference from the start.
//
// An angle is the gap at a module from one of its neighbours counterclockwise to the next. A face of the
// contact graph is a cycle of angles, and a module is a cut vertex exactly when two of its angles lie on
// one face. The smallest faces, of three hexagons or four squares, never meet a module twice and are
// left out.
//
// The start's faces are walked once and laid end to end, which gives each of their angles a position.
// In another configuration, a module is *disturbed* if it or a cell that touches it differs from the
// start. The positions of disturbed modules are *breaks*. Between two breaks, a *stretch* of a face is
// as it was, so `trace` follows the new faces by jumping over whole stretches.
//
// A cut vertex with two angles is a *chord* between two positions, and chords never cross. It stops being
// a cut vertex when its ends fall in stretches of different faces. `freed` finds such chords from the
// breaks that they enclose, and passes in one jump over all that join two stretches of one face.
#pragma once

#include "sites.hpp"

namespace pivotplan::planar {

class Faces {
public:
    // `sites` must show the start. Only the modules of `wanted` become chords.
    Faces(Sites& sites, const SiteSet& wanted);

    bool is_chord(Id site) const { return site < sites_.modules && is_chord_[site]; }

    // To be called for each site whose view has changed, and then `trace`, before the questions below.
    void notice(Id site);
    void trace();

    bool is_cut(Id site) const;

    // Appends the undisturbed chords that are no longer cut vertices.
    void freed(std::vector<Id>& found) const;

private:
    struct Angle {
        Id site;
        int side;
    };
    struct Position {
        Angle angle;
        Id face;
        Id chord;  // the innermost that encloses it
    };
    struct Chord {
        Id site, first, last;
        Id parent, jump, depth;  // Myers' skew-binary jumps reach any ancestor in logarithmic time
    };

    bool opens(View seen, int side) const { return seen & toward_[side] && (seen & fan_[side]) != fan_[side]; }
    Angle next(Angle angle);
    size_t slot(Id number, int side) const { return size_t(number) * sides_ + side; }
    void walk_start();
    void nest_chords(const SiteSet& wanted);
    Id stretch(Id position) const;
    Id face(Angle angle) const;

    Sites& sites_;
    const int sides_;
    std::array<View, 6> toward_{}, fan_{};
    View halo_ = bit({0, 0});

    std::vector<Position> positions_;
    std::vector<Id> position_of_;  // by module and side
    std::vector<Id> face_begins_;
    std::vector<Chord> chords_;  // the first is a root round all positions
    std::vector<bool> is_chord_;

    SiteSet disturbed_;
    std::vector<Id> breaks_;
    std::vector<Id> stretch_face_;  // by the break that ends the stretch
    std::vector<Id> angle_face_;    // by place in `disturbed_` and side
};

}  // namespace pivotplan::planar
