// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdCase.H"
#include "input/rhdAttempt.H"
#include "input/rhdFiles.H"
#include "input/rhdInput.H"
#include "input/rhdSpelling.H"

#include "Time.H"
#include "argList.H"

#include <new>

namespace Foam::rhdCase
{
namespace
{

const char* const leastControl =
    "startFrom latestTime;\nendTime 1;\ndeltaT 1;\nadjustTimeStep yes;\n"
    "writeControl adjustableRunTime;\nwriteInterval 0.1;";

void stopWithoutMemory()
{
    // The message needs a little memory of its own
    static std::string reserve;
    reserve.reserve(1 << 18);
    std::set_new_handler(
        []
        {
            std::set_new_handler(nullptr);
            std::string().swap(reserve);
            FatalErrorInFunction
                << "This process has run out of memory. Use a coarser mesh, "
                << "lower 'order' in system/fvSchemes, or spread the case over "
                << "more machines." << exit(FatalError);
        });
}

//- OpenFOAM gives a default to most entries that it does not find
void checkControls(const dictionary& dict)
{
    rhdInput::checkNearMisses(
        dict, {"adjustTimeStep", "maxCo", "maxDeltaT", "startFrom", "stopAt",
               "endTime", "writeControl", "writeFormat", "writePrecision",
               "writeCompression", "timePrecision", "purgeWrite",
               "runTimeModifiable", "functions"});
    if (dict.found("rhd"))
    {
        FatalIOErrorInFunction(dict)
            << "Block 'rhd' would be ignored here. Move it to system/fvSchemes."
            << exit(FatalIOError);
    }
    if (dict.getOrDefault<word>("stopAt", "endTime") == "endTime")
    {
        rhdInput::readNumber(dict, "endTime");
    }
    rhdInput::readPositive(dict, "deltaT");
    rhdInput::readPositive(dict, "maxCo", 1);
    rhdInput::readPositive(dict, "maxDeltaT", 1);
    dict.getOrDefault("adjustTimeStep", false);
}

} // namespace

autoPtr<Time> openTime(const argList& args)
{
    stopWithoutMemory();
    const fileName file = args.globalPath() / "system" / Time::controlDictName;
    if (Pstream::master() && !isFile(file))
    {
        rhdInput::stopWithExample("system/controlDict",
                                  "is missing from " + args.globalPath(),
                                  leastControl);
    }
    rhdInput::checkText(file);

    Info << "Create time" << nl << endl;
    const unsigned usualDigits = IOstream::defaultPrecision();
    autoPtr<Time> time;
    const auto open = [&]
    {
        time.reset(new Time(Time::controlDictName, args));
        checkControls(time->controlDict());
    };
    if (const auto failure = rhdInput::attempt(open))
    {
        FatalErrorInFunction << "Cannot use system/controlDict. "
                             << failure->c_str() << exit(FatalError);
    }

    // The attempt has undone what Time set
    IOstream::defaultPrecision(
        time->controlDict().getOrDefault("writePrecision", usualDigits));

    // Messages show numbers as they were typed, even with writePrecision 17
    for (OSstream* messages : {&static_cast<OSstream&>(FatalError),
                               &static_cast<OSstream&>(FatalIOError)})
    {
        messages->precision(12);
    }
    return time;
}

void noteUnusedFiles(const Time& time)
{
    const char* const gravity =
        ". For gravity, set 'gravity' in constant/rhdProperties";
    const char* const sources =
        ". To push, heat or cool the gas, set 'sources' in "
        "constant/rhdProperties";
    for (const auto& [file, instead] :
         {std::pair("constant/g", gravity),
          {"constant/fvOptions", sources},
          {"system/fvOptions", sources},
          {"constant/MRFProperties", ""},
          {"constant/radiationProperties", sources},
          {"constant/thermophysicalProperties", ""},
          {"constant/turbulenceProperties", ""}})
    {
        if (isFile(time.globalPath() / file))
        {
            Info << "Note: rhdFoam does not read " << file << instead << endl;
        }
    }
}

} // namespace Foam::rhdCase
