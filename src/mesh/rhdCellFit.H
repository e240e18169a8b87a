// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdNeighbourhood.H"

namespace Foam
{

//- Chooses the stencils of one cell after another, and solves their
//  least-squares problems
class rhdCellFit
{
public:
    struct stencil
    {
        //- A node, and how its momentum is turned
        std::vector<std::pair<label, rhdTransform>> members;

        //- For each member, its weight in each coefficient
        std::vector<scalar> weights;

        label nCoefficients = 0;
    };

    //- How many faces from a cell its stencils may reach
    static label depth(label nDim, label degree);

    //- The number of members that a stencil aims for
    static label nMembers(label nDim, label degree);

    //- What a scheme needs beside the polynomial of full degree
    struct extras
    {
        //- WENO's linear candidates
        bool linear;

        //- The quadratic at every degree, and the cells that test it
        bool probes;
    };

    rhdCellFit(const rhdCellGraph& graph, label nDim, label degree,
               bool weighted, extras wanted = {true, false});

    //- Fit a cell, whose polynomials will be evaluated at `points`
    void fit(label celli, const std::vector<point>& points);

    //- A point in the cell's own coordinates
    point local(const point& x) const { return toLocal_ & (x - centroid_); }

    //- The cell's moments in them
    const rhd::Moments& moments() const { return moments_; }

    //- Whether a stencil above degree 2 holds images behind a boundary
    bool assumesSymmetry() const { return assumesSymmetry_; }

    //- The degree that the cell's stencil carries
    label degree() const { return reached_; }

    //- Whether the cell is held to degree 3 by an open boundary
    bool trimmed() const { return trimmed_; }

    //- Whether it is held to degree 2 by a wall that is not flat
    bool curved() const { return curved_; }

    //- Whether a boundary cuts the stencils of the blend short
    bool oneSided() const { return oneSided_; }

    const stencil& full() const { return full_; }

    //- The quadratic, when the full degree is another
    const stencil& quadratic() const { return quadratic_; }

    //- See rhd::StencilRole
    const stencil& probes() const { return probes_; }
    const stencil& images() const { return images_; }

    //- Empty where it would be the quadratic
    const stencil& mirrored() const { return mirrored_; }

    //- See rhd::iProbeGain
    scalar probeGain() const { return probeGain_; }

    label nLinear() const { return nLinear_; }

    const stencil& linear(label l) const { return linear_[l]; }

private:
    const rhdCellGraph& graph_;
    const rhd::MomentAlgebra& algebra_;
    label nDim_, degree_;
    bool weighted_;
    extras wanted_;
    rhdNeighbourhood around_;

    point centroid_;
    tensor toLocal_;

    //- Whether the cell is a quadrilateral or a hexahedron, and the map that
    //  makes it a square or a cube of size 1
    bool boxLike_ = false;
    tensor toRound_;

    rhd::MomentAlgebra::Map localMap_, turnMap_;
    rhd::Moments moments_;

    //- The basis at the points, and its mean over each member
    std::vector<rhd::Moments> atPoints_, overMembers_;
    std::vector<bool> known_;

    scalar probeGain_ = 1;
    label reached_ = 0;
    label nLinear_ = 0;
    bool assumesSymmetry_ = false;
    bool trimmed_ = false;
    bool curved_ = false;
    bool oneSided_ = false;

    //- Positions in the neighbourhood, of the stencil being solved
    std::vector<label> chosen_;
    stencil full_, quadratic_, probes_, images_, mirrored_, trial_;
    std::vector<stencil> linear_;
    std::vector<scalar> matrix_, rowWeights_;

    void setCoordinates(label celli);
    const rhd::Moments& meanOver(label member);
    void chooseNearest(label wanted, label degree);
    void describeChosen(stencil& s, label degree, std::vector<scalar>& basis);
    scalar solve(stencil& s, label degree, scalar power);
    bool fitLarge(stencil& s, label degree);
    bool fitFrom(label celli, rhdCellGraph::linkKind first, stencil& s,
                 label degree);
    void fitFull(label celli);
    void fitQuadratic(label celli);
    void fitMirrored(label celli);
    void fitLinear();
    void chooseImages();
    void chooseProbes();
    void chooseInwardProbes();
};

} // namespace Foam
