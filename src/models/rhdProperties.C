// SPDX-License-Identifier: GPL-3.0-or-later

#include "models/rhdProperties.H"
#include "input/rhdAttempt.H"
#include "input/rhdFiles.H"
#include "input/rhdInput.H"

#include "Time.H"

#include <algorithm>

namespace Foam
{
namespace
{

const dictionary& readInto(dictionary& dict, const Time& time)
{
    dict = rhdInput::readOwnDictionary(time, "constant/rhdProperties",
                                       "equationOfState idealGas;\ngamma 5/3;");
    rhdInput::checkKeys(dict, {"equationOfState", "gamma", "c", "geometry",
                               "axis", "tracers", "nozzles", "sources",
                               "radialAbout", "gravity"});
    return dict;
}

wordList readNames(const dictionary& dict, const word& key, const char* example)
{
    wordList names;
    if (rhdInput::attempt([&] { dict.readIfPresent(key, names); }))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is not a list of names. Write it as '"
            << key << ' ' << example << ";'." << exit(FatalIOError);
    }
    if (std::any_of(names.begin(), names.end(),
                    [](const word& name)
                    { return name.find(',') != word::npos; }))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key
            << "' holds a comma. Part the names with spaces."
            << exit(FatalIOError);
    }
    return names;
}

void report(const dictionary& dict, const rhdGas& gas)
{
    Info << "Gas: " << dict.lookup("equationOfState")[0];
    if (gas.isIdeal())
    {
        Info << ", gamma " << gas.gamma();
    }
    Info << ", c " << gas.c() << endl;
    if (!gas.isIdeal() && dict.found("gamma"))
    {
        Info << "Note: 'gamma' is not used by this equation of state" << endl;
    }
    if (const dictionary* gravity = dict.findDict("gravity"))
    {
        if (const entry* type = gravity->findEntry("type");
            type && type->isStream() && !type->stream().empty())
        {
            Info << "Gravity: " << type->stream()[0] << endl;
        }
    }
    if (dict.found("axis") && !dict.found("geometry"))
    {
        Info << "Note: 'axis' is not used without 'geometry axisymmetric'"
             << endl;
    }
}

} // namespace

rhdProperties::rhdProperties(const objectRegistry& mesh)
    : IOdictionary(IOobject("rhdProperties", mesh.time().constant(), mesh)),
      gas_(readInto(*this, mesh.time())),
      tracers_(readNames(*this, "tracers", "(beam cloud)")),
      nozzles_(readNames(*this, "nozzles", "(inlet)"))
{
    wordHashSet taken({"rho", "U", "p", "D", "m", "E", "lorentzFactor",
                       "limiterTheta", "phi", "rhdOutput"});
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
    report(*this, gas_);
}

const rhdProperties& rhdProperties::New(const objectRegistry& mesh)
{
    const auto* found = mesh.findObject<rhdProperties>("rhdProperties");
    return found ? *found : regIOobject::store(new rhdProperties(mesh));
}

} // namespace Foam
