// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdProperties.H"
#include "input/rhdInput.H"

#include "Time.H"

namespace Foam
{
namespace
{

IOobject propertiesFile(const objectRegistry& mesh)
{
    IOobject io("rhdProperties", mesh.time().constant(), mesh,
                IOobject::MUST_READ);
    if (!io.typeHeaderOk<IOdictionary>(false))
    {
        FatalErrorInFunction
            << "File constant/rhdProperties is missing, or has no FoamFile "
            << "header. It needs at least:" << nl << nl
            << "FoamFile { version 2.0; format ascii; class dictionary; "
            << "object rhdProperties; }" << nl << "equationOfState idealGas;"
            << nl << "gamma 5/3;" << exit(FatalError);
    }
    return io;
}

const dictionary& checked(const dictionary& dict)
{
    rhdInput::checkKeys(
        dict, {"equationOfState", "gamma", "c", "geometry", "axis", "tracers"});
    return dict;
}

} // namespace

rhdProperties::rhdProperties(const objectRegistry& mesh)
    : IOdictionary(propertiesFile(mesh)), gas_(checked(*this)),
      tracers_(getOrDefault<wordList>("tracers", wordList()))
{
    wordHashSet taken({"rho", "U", "p", "D", "m", "E", "lorentzFactor",
                       "limiterTheta", "phi"});
    for (const word& name : tracers_)
    {
        if (!taken.insert(name) || !taken.insert("D_" + name))
        {
            FatalIOErrorInFunction(*this)
                << "Entry 'tracers' names '" << name << "', which is already "
                << "a field. Give the tracer another name."
                << exit(FatalIOError);
        }
    }
}

const rhdProperties& rhdProperties::New(const objectRegistry& mesh)
{
    const auto* found = mesh.findObject<rhdProperties>("rhdProperties");
    return found ? *found : regIOobject::store(new rhdProperties(mesh));
}

} // namespace Foam
