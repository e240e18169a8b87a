// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/sources/Source.H"
#include "models/rhdGas.H"

#include "autoPtr.H"
#include "dictionary.H"
#include "runTimeSelectionTables.H"
#include "tensor.H"

#include <memory>
#include <vector>

namespace Foam
{

//- A source term, selected by its `type` in the block `sources` of
//  rhdProperties
class rhdSource : public rhd::Source
{
public:
    //- What a source needs to turn the case's units and axes into the solver's.
    //  The solver holds D, m/c and E/c^2, and its time is c t.
    struct context
    {
        const rhdGas& gas;

        //- From a vector of the mesh to the solver's axes
        tensor toSolver;

        //- 1 along the mesh's solved directions, and 0 along the others
        vector solved;

        //- In the order in which a point holds them
        const wordList& tracers;
    };

    TypeName("rhdSource");

    declareRunTimeSelectionTable(autoPtr, rhdSource, dictionary,
                                 (const dictionary& dict, const context& in),
                                 (dict, in));

    //- Those of rhdProperties, in its order
    static std::vector<std::unique_ptr<rhd::Source>>
    NewAll(const dictionary& properties, const context& in);
};

//- Make `type name;` select a source, for as long as this object lives
template<class Type>
using rhdSourceEntry = rhdSource::adddictionaryConstructorToTable<Type>;

} // namespace Foam
