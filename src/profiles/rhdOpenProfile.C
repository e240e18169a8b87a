// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdAttempt.H"
#include "input/rhdCase.H"
#include "profiles/rhdProfileSource.H"

#include "argList.H"

namespace Foam::rhdCase
{

autoPtr<rhdProfile> openProfile(const argList& args, const fvMesh& mesh)
{
    const auto file =
        args.getOrDefault<fileName>("dict", "system/setRhdFieldsDict");
    autoPtr<rhdProfile> profile;
    if (const auto failure = rhdInput::attempt(
            [&] { profile = rhdProfileSource::fromFile(mesh, file); }))
    {
        FatalErrorInFunction << "Cannot use " << file.c_str() << ". "
                             << failure->c_str() << exit(FatalError);
    }
    return profile;
}

} // namespace Foam::rhdCase
