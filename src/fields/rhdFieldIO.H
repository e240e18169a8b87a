// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Reading and writing one field, with checks that OpenFOAM does not make.

#include "volFields.H"

namespace Foam::rhdFieldIO
{

template<class Type>
using volField = GeometricField<Type, fvPatchField, volMesh>;

//- A field whose patch entries are written without loss, since a restart
//  depends on them. So are its cells, if asked or if the format is binary.
template<class Type>
class losslessField : public volField<Type>
{
    bool losslessCells_;

public:
    template<class... Args>
    explicit losslessField(bool losslessCells, const Args&... args)
        : volField<Type>(args...), losslessCells_(losslessCells)
    {
    }

    bool writeData(Ostream& os) const override
    {
        constexpr int allDigits = std::numeric_limits<scalar>::max_digits10;
        const int digits = os.precision();

        // A binary file holds uniform values as text
        if (losslessCells_ || os.format() == IOstream::BINARY)
        {
            os.precision(allDigits);
        }
        this->internalField().writeData(os, "internalField");
        os << nl;
        os.precision(allDigits);
        this->boundaryField().writeEntry("boundaryField", os);
        os.precision(digits);
        return os.good();
    }
};

//- Whether the current time holds a file of this name, on every rank
bool exists(const fvMesh& mesh, const word& name);

//- Read a field of the current time, and check its dimensions
template<class Type>
autoPtr<volField<Type>> read(const fvMesh& mesh, const word& name,
                             const dimensionSet& dimensions, bool lossless);

//- A new field of zeros, with calculated patches
template<class Type>
autoPtr<volField<Type>> create(const fvMesh& mesh, const word& name,
                               const dimensionSet& dimensions, bool lossless);

} // namespace Foam::rhdFieldIO
