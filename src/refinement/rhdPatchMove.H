// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mapDistributeBase.H"
#include "volFields.H"
#include "directFvPatchFieldMapper.H"

namespace Foam
{

//- Carries the fields of one patch to its new faces. OpenFOAM maps a patch
//  field on its own rank. Where faces come from another, it is built again from
//  its entries, as at a restart.
class rhdPatchMove
{
public:
    //- `faces` turns a list by old face into one by new face. Collective.
    rhdPatchMove(mapDistributeBase faces, label nOldFaces);

    //- On the old mesh: what `finish` will need. Collective.
    template<class Type>
    dictionary start(const fvPatchField<Type>& field) const
    {
        if (!crossesRanks_)
        {
            return {};
        }
        OStringStream text;
        text.precision(std::numeric_limits<scalar>::max_digits10);
        field.write(text);
        return moved(dictionary(IStringStream(text.str())()));
    }

    //- On the new one, once the cells have their values
    template<class Type>
    void finish(GeometricField<Type, fvPatchField, volMesh>& field,
                label patchi, const dictionary& entries) const
    {
        auto& patches = field.boundaryFieldRef();
        if (crossesRanks_)
        {
            patches.set(patchi,
                        fvPatchField<Type>::New(field.mesh().boundary()[patchi],
                                                field, entries));
            return;
        }
        patches[patchi].autoMap(
            directFvPatchFieldMapper(faces_.subMap()[Pstream::myProcNo()]));
    }

private:
    mapDistributeBase faces_;
    label nOldFaces_;
    bool crossesRanks_;

    //- With every entry that has values by face moved
    dictionary moved(dictionary entries) const;

    template<class Type>
    void moveEntry(dictionary& entries, const word& key,
                   Field<Type> values) const;
};

} // namespace Foam
