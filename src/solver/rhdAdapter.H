// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdDiscretisation.H"
#include "refinement/rhdRefinement.H"

namespace Foam
{

//- Adapts the mesh during a run. Each adaptation refines as far ahead of every
//  front as it can travel in some time, and the next comes before that is up.
class rhdAdapter
{
public:
    //- `state` is the start time's uniform/rhdState. Collective.
    rhdAdapter(std::unique_ptr<rhdRefinement> refinement,
               const dictionary& state);

    //- Whether a step of dt would outlast the last adaptation
    bool due(scalar time, scalar dt) const;

    //- From the state in the fields, for steps of about dt. Returns whether the
    //  mesh has changed, and `space` is a new one.
    bool adapt(scalar time, scalar dt, rhdFields& fields,
               std::unique_ptr<rhdDiscretisation>& space);

    //- The longest step that the last adaptation allows
    scalar longestStep(scalar time) const { return until_ - time; }

    //- Count this much CPU time as that of adapting
    void charge(scalar seconds) { seconds_ += seconds; }

    //- Add its entries to uniform/rhdState
    void store(dictionary& state) const;

    void writeMesh() { refinement_->write(); }

    void report() const;

private:
    std::unique_ptr<rhdRefinement> refinement_;
    scalar until_;
    label count_ = 0;
    scalar seconds_ = 0;

    //- Over this rank's new meshes: their cells, and those that needed a fit
    scalar nBuilt_ = 0, nFitted_ = 0;

    void changeMesh(const rhdAdaptation& planned, rhdFields& fields,
                    std::unique_ptr<rhdDiscretisation>& space);
};

} // namespace Foam
