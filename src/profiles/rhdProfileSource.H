// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "profiles/rhdProfile.H"

#include <memory>

namespace Foam
{

class fvMesh;

// The profile behind an rhdProfile patch field, whatever the field's type:
// the patch's own `profile`, or else the one in system/setRhdFieldsDict.
class rhdProfileSource
{
public:
    explicit rhdProfileSource(const fvMesh& mesh);
    rhdProfileSource(const fvMesh& mesh, const dictionary& patchDict);

    // The same source on another mesh
    rhdProfileSource(const fvMesh& mesh, const rhdProfileSource& source);

    virtual ~rhdProfileSource() = default;

    // The first call reads files, so every rank must make it
    const rhdProfile& profile() const;

    // The `profile` of system/setRhdFieldsDict, or of the file given
    static autoPtr<rhdProfile> fromFile(const fvMesh& mesh,
                                        const fileName& file = fileName());

protected:
    void writeProfile(Ostream& os) const;

private:
    const fvMesh& mesh_;

    // Null when the patch has no profile of its own
    std::shared_ptr<const dictionary> dict_;

    mutable std::shared_ptr<const rhdProfile> profile_;
};

} // namespace Foam
