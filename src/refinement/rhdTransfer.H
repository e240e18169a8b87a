// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdLayout.H"
#include "refinement/rhdAdaptation.H"
#include "refinement/rhdLeafOwners.H"

namespace Foam
{

//- Carries the state from one mesh to the next. A merged cell takes the mean of
//  its children, which is admissible. Children take the averages of their
//  parent's polynomial, limited so that they are.
class rhdTransfer
{
public:
    //- On the old mesh. `rough` says which cells may hold a front. Collective.
    rhdTransfer(const rhdProblem& problem, rhdLayout& layout,
                rhdLeafOwners owners, const rhdOrigins& origins,
                const boolList& rough);

    //- On the new one, whose fields have been mapped, and whose cells are these
    //  leaves. Collective.
    void apply(rhdFields& fields, const rhdGeometry& geometry,
               const labelUList& leaves);

private:
    //- A split cell's polynomial, less its coefficients
    struct parent
    {
        point centroid, middle;
        tensor toLocal;
        rhd::Moments moments;

        //- At a front: how far its neighbours' D and E lie below and above
        bool rough;
        std::array<rhd::Range, 2> room;
    };

    static constexpr label parentSize = sizeof(parent) / sizeof(scalar);

    //- Its states carry three momenta
    rhd::Records records_;

    rhdLeafOwners owners_;
    const rhdOrigins& origins_;
    rhd::MomentAlgebra algebra_;
    label degree_;

    //- Whether a cell's measure depends on the points on its edges
    bool inexact_;

    std::vector<rhd::Range> tracerBounds_;

    //- By old cell, unless it stays as it is: its state and its measure. If it
    //  is split, a `parent` follows, and then by monomial its coefficients.
    List<scalarList> cargo_;

    size_t stateSize() const { return records_.iShock(); }
    std::vector<double> gatherStates(const rhdProblem& problem,
                                     const rhdLayout& layout);
    void addParent(label celli, const rhdGeometry& geometry, rhdLayout& layout,
                   const std::vector<double>& states, bool rough);
    void average(const parent& from, const scalarUList& coefficients,
                 const rhdGeometry& geometry, const rhdShape& shape,
                 double* change) const;
    void limit(const parent& from, const double* mean,
               std::vector<double>& changes) const;
    std::vector<double> split(const scalarList& old, label first,
                              const rhdGeometry& geometry,
                              std::vector<scalar>& measures) const;
    std::vector<double> merged(const UList<scalarList>& old) const;
    scalar measureOf(const UList<scalarList>& old) const;
    void setFamily(rhdFields& fields, const rhdGeometry& geometry, label first,
                   label n, const UList<scalarList>& old) const;
};

} // namespace Foam
