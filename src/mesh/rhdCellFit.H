// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdLattice.H"
#include "mesh/rhdNeighbourhood.H"

#include <functional>
#include <map>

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

        //- See rhdNeighbourhood::member
        std::vector<std::uint64_t> routes;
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

        //- Equal weights for the cells of a lattice, found once
        bool shared;
    };

    //- What a fit has found beside its stencils
    struct summary
    {
        scalar probeGain = 1;
        label reached = 0, nLinear = 0;
        bool assumesSymmetry = false, trimmed = false, curved = false,
             oneSided = false;
    };

    rhdCellFit(const rhdCellGraph& graph, label nDim, label degree,
               bool weighted, extras wanted = {true, false, false});

    //- Fit a cell, whose polynomials will be evaluated at `points`
    void fit(label celli, const std::vector<point>& points);

    //- The same without the points, if an equal cell has been fitted before.
    //  Otherwise false.
    bool fitAsBefore(label celli);

    //- All that was found for a cell that shares nothing
    struct record
    {
        //- How far from the cell the fit has looked
        label rings = 0;

        //- By stencil: its number of coefficients, each member's route, and a
        //  0. A route is its steps, and a 0.
        std::vector<std::uint8_t> layout;

        //- Those of all stencils in turn. `remember` leaves them out.
        std::vector<scalar> weights;

        summary facts;

        //- Call action(role, members, coefficients) for each stencil
        void forEachStencil(
            const std::function<void(label, label, label)>& action) const;
    };

    record remember() const;

    //- Take a record for the fit of a cell, whose rings must be those that it
    //  was made for
    void recall(label celli, const record& known);

    //- It changes whenever the weights may have
    long number() const { return number_; }

    const rhdLattice& lattice() const { return lattice_; }

    //- A point in the cell's own coordinates
    point local(const point& x) const { return toLocal_ & (x - centroid_); }

    const tensor& toLocal() const { return toLocal_; }

    //- Its edges in them, if it is a box that shares its weights
    const std::optional<vector>& boxEdges() const { return boxEdges_; }

    //- The cell's moments in them
    const rhd::Moments& moments() const { return found_.moments; }

    //- Whether a stencil above degree 2 holds images behind a boundary
    bool assumesSymmetry() const { return found_.assumesSymmetry; }

    //- The degree that the cell's stencil carries
    label degree() const { return found_.reached; }

    //- Whether the cell is held to degree 3 by an open boundary
    bool trimmed() const { return found_.trimmed; }

    //- Whether it is held to degree 2 by a wall that is not flat
    bool curved() const { return found_.curved; }

    //- Whether a boundary cuts the stencils of the blend short
    bool oneSided() const { return found_.oneSided; }

    const stencil& full() const { return found_.full; }

    //- The quadratic, when the full degree is another
    const stencil& quadratic() const { return found_.quadratic; }

    //- See rhd::StencilRole
    const stencil& probes() const { return found_.probes; }
    const stencil& images() const { return found_.images; }

    //- Empty where it would be the quadratic
    const stencil& mirrored() const { return found_.mirrored; }

    //- See rhd::iProbeGain
    scalar probeGain() const { return found_.probeGain; }

    label nLinear() const { return found_.nLinear; }

    const stencil& linear(label l) const { return found_.linear[l]; }

    //- By rhd::StencilRole
    const stencil& byRole(label role) const;

private:
    //- A cell longer than this many widths gets coordinates that make it round
    static constexpr scalar stretchedAspect = 2.47;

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

    //- The basis at the points, and its mean over each member
    std::vector<rhd::Moments> atPoints_, overMembers_;
    std::vector<bool> known_;

    struct result : summary
    {
        rhd::Moments moments;
        stencil full, quadratic, probes, images, mirrored;
        std::vector<stencil> linear;
    } found_;

    rhdLattice lattice_;
    std::optional<vector> boxEdges_;

    //- Whether the cell being fitted is one that rhd::box may serve
    bool innerBox_ = false;

    //- By kind and edges; nothing if the stencils reach beyond the kind
    using key = std::pair<label, std::array<scalar, 3>>;
    std::map<key, std::optional<result>> shared_;

    //- The one of those whose weights found_ holds
    const result* held_ = nullptr;
    long number_ = 0;

    //- Positions in the neighbourhood, of the stencil being solved
    std::vector<label> chosen_;
    stencil trial_;
    std::vector<scalar> matrix_, rowWeights_;

    // In rhdCellFitSharing.C
    key takeAsBox(label celli);
    void sortMembers();
    void adopt(label celli, const result& known);
    bool fitShared(label celli, const std::vector<point>& points);

    void setCoordinates(label celli);
    void fitOwn(label celli, const std::vector<point>& points);
    point placeOf(label member) const;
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
