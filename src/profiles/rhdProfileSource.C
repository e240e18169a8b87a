// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdProfileSource.H"

#include "fields/rhdProperties.H"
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
    return rhdProfile::New(dict, properties.gas(), properties.tracers());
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
    const fileName given = file.empty() ? "system/setRhdFieldsDict" : file;
    const fileName path =
        given.isAbsolute() ? given : mesh.time().globalPath() / given;
    IOobject io(path, mesh.time(), IOobject::MUST_READ, IOobject::NO_WRITE,
                false, true);
    if (!io.typeHeaderOk<IOdictionary>(false))
    {
        FatalErrorInFunction
            << "File " << given.c_str() << " is missing, or has no FoamFile "
            << "header. It holds the profile for setRhdFields, rhdError and "
            << "rhdProfile patches without their own. For example:" << nl << nl
            << "FoamFile { version 2.0; format ascii; class dictionary; "
            << "object setRhdFieldsDict; }" << nl
            << "profile { type uniform; state { rho 1; U (0 0 0); p 1; } }"
            << exit(FatalError);
    }
    const IOdictionary dict(io);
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
