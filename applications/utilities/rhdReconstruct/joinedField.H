// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "Time.H"
#include "polyMesh.H"

namespace Foam
{

//- A field of cells, joined from the ranks' files. It goes by their entries, so
//  it needs no patch type's library and rounds nothing.
class joinedField : public regIOobject
{
public:
    //- `rankOf` is by cell. Each rank has its cells and its patches' faces in
    //  the order of the whole mesh.
    joinedField(const IOobject& first, const PtrList<Time>& ranks,
                const polyMesh& mesh, const labelUList& rankOf);

    //- Whether the file is that of a field of cells
    static bool joins(const IOobject& file);

    const word& type() const override { return class_; }
    bool writeData(Ostream& os) const override;

private:
    const word class_;
    const polyMesh& mesh_;
    const labelUList& rankOf_;
    List<dictionary> parts_;
};

} // namespace Foam
