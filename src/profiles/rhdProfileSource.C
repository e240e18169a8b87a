// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdProfileSource.H"

#include "models/rhdProperties.H"
#include "input/rhdFiles.H"
#include "profiles/rhdExactNumbers.H"
#include "profiles/rhdProfileInput.H"

#include "fvMesh.H"
#include "Time.H"

namespace Foam
{

namespace
{

autoPtr<rhdProfile> newProfile(const fvMesh& mesh, const dictionary& dict)
{
    const rhdProperties& properties = rhdProperties::New(mesh);
    autoPtr<rhdProfile> profile =
        rhdProfile::New(dict, properties.gas(), properties.tracers());
    const Vector<label>& solved = mesh.geometricD();
    profile->setDirections(
        vector(solved.x() > 0, solved.y() > 0, solved.z() > 0));
    return profile;
}

} // namespace

rhdProfileSource::rhdProfileSource(const fvMesh& mesh) : mesh_(mesh) {}

rhdProfileSource::rhdProfileSource(const fvMesh& mesh,
                                   const dictionary& patchDict)
    : mesh_(mesh)
{
    rhdInput::checkKeys(patchDict, {"type", "patchType", "profile", "value"});
    if (patchDict.found("profile"))
    {
        // The copy outlives the field's dictionary, so it takes no parent
        const dictionary& given = rhdInput::readBlock(patchDict, "profile");
        auto copy = std::make_shared<dictionary>(dictionary::null, given);
        unquoteNumbers(*copy);
        dict_ = copy;
    }
}

rhdProfileSource::rhdProfileSource(const fvMesh& mesh,
                                   const rhdProfileSource& source)
    : mesh_(mesh), dict_(source.dict_), profile_(source.profile_)
{
}

const rhdProfile& rhdProfileSource::profile() const
{
    if (!profile_)
    {
        profile_.reset(
            (dict_ ? newProfile(mesh_, *dict_) : fromFile(mesh_)).ptr());
    }
    return *profile_;
}

autoPtr<rhdProfile> rhdProfileSource::fromFile(const fvMesh& mesh,
                                               const fileName& file)
{
    const dictionary dict = rhdInput::readOwnDictionary(
        mesh.time(), file.empty() ? "system/setRhdFieldsDict" : file,
        "// For setRhdFields, rhdError, and rhdProfile patches without their "
        "own\nprofile { type uniform; state { rho 1; U (0 0 0); p 1; } }");
    return newProfile(mesh, rhdInput::readBlock(dict, "profile"));
}

void rhdProfileSource::writeProfile(Ostream& os) const
{
    if (dict_)
    {
        dictionary quoted(*dict_);
        quoteLongNumbers(quoted);
        quoted.writeEntry("profile", os);
    }
}

} // namespace Foam
