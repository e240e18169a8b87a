// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdLayout.H"

#include <map>

namespace Foam
{

//- Carries the state from one mesh to the next. A merged cell takes the mean of
//  its children, which is admissible. Children take the averages of their
//  parent's polynomial, limited so that they are.
class rhdTransfer
{
public:
    using originList = std::vector<std::pair<label, label>>;

    //- On the old mesh. `origins` are rhdAdaptation's, and `rough` says which
    //  cells may hold a front.
    rhdTransfer(const rhdProblem& problem, rhdLayout& layout,
                const originList& origins, const boolList& rough);

    //- On the new one, whose fields have been mapped
    void apply(rhdFields& fields, const rhdGeometry& geometry) const;

private:
    //- A split cell's polynomial
    struct parent
    {
        point centroid, middle;
        tensor toLocal;
        rhd::Moments moments;

        //- By monomial, and then as in a state
        std::vector<double> coefficients;

        //- At a front: how far its neighbours' D and E lie below and above
        std::optional<std::array<rhd::Range, 2>> room;
    };

    //- Its states carry three momenta
    rhd::Records records_;

    const originList& origins_;
    rhd::MomentAlgebra algebra_;
    label degree_;
    std::vector<rhd::Range> tracerBounds_;

    //- By old cell
    std::vector<double> states_, measures_;
    std::map<label, parent> parents_;

    const double* stateOf(label celli) const
    {
        return &states_[size_t(records_.iShock()) * celli];
    }

    parent fitParent(label celli, const rhdGeometry& geometry,
                     rhdLayout& layout, bool rough) const;
    void average(const parent& from, const rhdGeometry& geometry,
                 const rhdShape& shape, double* change) const;
    void limit(const parent& from, const double* mean,
               std::vector<double>& changes) const;
    std::vector<double> split(label first, label n, const rhdGeometry& geometry,
                              const std::vector<scalar>& measures) const;
    std::vector<double> merged(label celli) const;
};

} // namespace Foam
