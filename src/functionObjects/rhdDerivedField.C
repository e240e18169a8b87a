// SPDX-License-Identifier: GPL-3.0-or-later
#include "functionObjects/rhdDerivedField.H"

#include "models/rhdProperties.H"
#include "input/rhdInput.H"

namespace Foam::functionObjects
{

rhdDerivedField::rhdDerivedField(const word& name, const Time& runTime,
                                 const dictionary& dict, word defaultResult,
                                 wordList ownKeys)
    : fvMeshFunctionObject(name, runTime, dict),
      defaultResult_(std::move(defaultResult)), keys_(std::move(ownKeys))
{
    // `result`, and what OpenFOAM reads for every function object
    keys_.append(wordList{"result",         "type",
                          "libs",           "functionObjectLibs",
                          "region",         "subRegion",
                          "enabled",        "log",
                          "errors",         "useNamePrefix",
                          "timeStart",      "timeEnd",
                          "executeControl", "executeInterval",
                          "writeControl",   "writeInterval",
                          "controlMode",    "triggerStart",
                          "triggerEnd",     "nStepsToStartTimeChange",
                          "deltaTCoeff",    "field",
                          "fields"});
    rhdDerivedField::read(dict);
}

bool rhdDerivedField::read(const dictionary& dict)
{
    rhdInput::checkKeys(dict, keys_);
    options_ = dict;
    return fvMeshFunctionObject::read(dict);
}

bool rhdDerivedField::execute()
{
    const tmp<volScalarField> values = calculate();
    const word name = resultName();
    if (stored_ && stored_->name() == name)
    {
        *stored_ == values;
        return true;
    }
    if (mesh_.foundObject<regIOobject>(name))
    {
        FatalIOErrorInFunction(options_)
            << "The field '" << name << "' exists already. Give '"
            << this->name() << "' another name for it with 'result'."
            << exit(FatalIOError);
    }
    stored_ = std::make_unique<volScalarField>(
        IOobject(name, time_.timeName(), mesh_), values);
    return true;
}

bool rhdDerivedField::write()
{
    // Under a sparser executeControl the stored field is of an earlier time
    return execute() && writeObject(stored_->name());
}

const rhdGas& rhdDerivedField::gas() const
{
    return rhdProperties::New(mesh_).gas();
}

tmp<volScalarField>
rhdDerivedField::newField(const dimensionSet& dimensions) const
{
    return tmp<volScalarField>::New(IOobject(resultName(), time_.timeName(),
                                             mesh_, IOobject::NO_READ,
                                             IOobject::NO_WRITE, false),
                                    mesh_, dimensionedScalar(dimensions, Zero));
}

word rhdDerivedField::resultName() const
{
    return options_.getOrDefault<word>("result", defaultResult_);
}

} // namespace Foam::functionObjects
