// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdLevel.H"

namespace Foam
{

//- The faces between a level and the next. Each level finds their fluxes for
//  itself. When the coarse one's step ends, its cells swap their integral of
//  those for the fine one's. What would leave such a cell unphysical goes to
//  the fine cell instead, so both always count the same flux.
class rhdBorder
{
public:
    rhdBorder(const rhdProblem& problem, const rhdLayout& layout,
              int coarseLevel, rhdLevel& coarse, rhdLevel& fine);

    //- A step of the coarse level starts, and has its first fluxes
    void open();

    //- Count either level's present fluxes, for a time with c = 1
    void addCoarse(scalar span) { add(coarse_, &face::coarseSlot, -span); }
    void addFine(scalar span) { add(fine_, &face::fineSlot, span); }

    //- Once both levels have accepted their steps: correct the coarse cells.
    //  Returns how many of this rank's could not take all.
    label settle(const std::vector<rhd::Range>& tracerBounds);

    //- If there were any on any rank: give the rest to the fine cells. Returns
    //  the slots of those that it has changed. Collective.
    std::vector<label> handBack();

private:
    struct face
    {
        //- Its slots among the faces of either level
        label coarseSlot, fineSlot;

        //- The slot of its coarse cell, on the coarse level
        label coarseCell;
    };

    //- A cell on the border, with its faces there and their factors, in an
    //  order that no numbering changes
    struct cell
    {
        label slot;
        std::vector<std::pair<label, scalar>> terms;
    };

    const rhd::Records records_;
    rhdLevel& coarse_;
    rhdLevel& fine_;
    std::vector<face> faces_;
    std::vector<cell> coarseCells_, fineCells_;

    //- By face: the first flux, and the integral of the fine fluxes less that
    //  of the coarse ones. Taking that flux off both keeps still gas exact.
    std::vector<double> first_, excess_;

    //- By coarse slot: what it has taken. See `taken`.
    std::vector<double> verdicts_;

    std::vector<cell> listCells(const rhdLevel& level, label face::*slot) const;
    void add(const rhdLevel& level, label face::*slot, scalar span);
    size_t verdictSize() const { return 2 + records_.nTracers; }
    double taken(const double* verdict, const double* change, int v) const;
    bool settleCell(const cell& c, const std::vector<rhd::Range>& tracerBounds,
                    std::vector<double>& change);
};

} // namespace Foam
