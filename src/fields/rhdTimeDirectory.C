// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdTimeDirectory.H"

#include "IFstream.H"
#include "IOdictionary.H"
#include "Time.H"
#include "localIOdictionary.H"

#include <cerrno>
#include <fcntl.h>
#include <fstream>
#include <unistd.h>

namespace Foam::rhdTimeDirectory
{
namespace
{

const char* const stateName = "rhdState";
constexpr int allDigits = std::numeric_limits<scalar>::max_digits10;

IOobject stateFile(const objectRegistry& mesh, const word& time,
                   IOobject::readOption reading)
{
    return {stateName,          time, "uniform", mesh, reading,
            IOobject::NO_WRITE, false};
}

//- The state of a time; `complete false` if it cannot be read
dictionary stateOf(const objectRegistry& mesh, const word& time)
{
    dictionary state;
    if (!holds(mesh, time, stateName, "uniform"))
    {
        return state;
    }
    const bool wasThrowing = FatalIOError.throwExceptions();
    try
    {
        state.merge(
            localIOdictionary(stateFile(mesh, time, IOobject::MUST_READ)));
    }
    catch (const IOerror&)
    {
        state.clear();
    }
    FatalIOError.throwExceptions(wasThrowing);
    if (!state.found("complete"))
    {
        state.add("complete", word("false"));
    }
    return state;
}

bool saysComplete(const dictionary& state)
{
    return state.getOrDefault<word>("complete", "true") == "true";
}

bool eachRankWrites()
{
    return fileHandler().type() == "uncollated";
}

//- The last bytes of a file, compressed or not, less the blanks at its end
std::string ending(const fileName& path)
{
    constexpr std::streamoff tail = 64;
    std::string text;
    if (isFile(path, false))
    {
        std::ifstream file(path, std::ios::binary);
        text.resize(tail);
        file.seekg(-tail, std::ios::end).read(text.data(), tail);
    }
    else if (isFile(path + ".gz", false))
    {
        IFstream file(path);
        std::string block(1 << 16, '\0');
        while (file.stdStream().read(block.data(), 1 << 16).gcount() > 0)
        {
            text.erase(0, text.size() - std::min<size_t>(text.size(), tail));
            text.append(block, 0, file.stdStream().gcount());
        }
    }
    return text.substr(0, text.find_last_not_of(" \n") + 1);
}

//- Whether an object's file ends with OpenFOAM's closing line, or with the
//  bracket that closes a collated block. OpenFOAM's streams do not report a
//  write that fails as the file is closed.
bool endsWhole(const regIOobject& object)
{
    const std::string closing = "***** //";
    if (eachRankWrites())
    {
        return string(ending(object.objectPath())).ends_with(closing);
    }

    // The other ranks need not see the master's disk
    const fileName path =
        fileHandler().filePath(false, object, word::null, false);
    const string text = Pstream::master() ? ending(path) : closing;

    // A mesh's list has no line break after its own bracket
    return text.ends_with(closing) || text.ends_with("\n)")
           || text.ends_with("))") || text.ends_with("})");
}

void stopUnwritten(const regIOobject& object)
{
    FatalErrorInFunction
        << "Could not write the whole of " << object.objectPath()
        << ". The disk is full or the folder is read-only. Earlier times "
        << "are untouched: make room, remove time " << object.time().timeName()
        << " and restart." << exit(FatalError);
}

//- Returns false if the device reports an error. Some file systems cannot be
//  forced, and this rank may not see what the master has written for it.
bool force(const fileName& path)
{
    const int descriptor = ::open(path.c_str(), O_RDONLY);
    if (descriptor < 0)
    {
        return true;
    }
    const bool forced =
        ::fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
    ::close(descriptor);
    return forced;
}

bool forceFolder(const fileName& folder)
{
    bool forced = true;
    for (const fileName& file : readDir(folder, fileName::FILE, false))
    {
        forced = force(folder / file) && forced;
    }
    for (const fileName& inner : readDir(folder, fileName::DIRECTORY))
    {
        forced = forceFolder(folder / inner) && forced;
    }
    return force(folder) && forced;
}

//- OpenFOAM lets ranks start from times that differ by less than deltaT
void requireSameTime(const Time& time)
{
    const scalar first = returnReduce(time.value(), minOp<scalar>());
    const scalar last = returnReduce(time.value(), maxOp<scalar>());
    if (first != last)
    {
        const word partial = Time::timeName(last);
        FatalErrorInFunction
            << "Time " << partial << " is half-written: only some processor "
            << "folders hold it.\nThe last whole time is "
            << Time::timeName(first) << ". Remove processor*/" << partial << '.'
            << exit(FatalError);
    }
}

} // namespace

bool holds(const objectRegistry& mesh, const word& time, const word& name,
           const fileName& local)
{
    const IOobject io(name, time, local, mesh);
    return !fileHandler().filePath(false, io, word::null, false).empty();
}

bool complete(const objectRegistry& mesh, const word& time)
{
    return saysComplete(stateOf(mesh, time));
}

dictionary readState(const objectRegistry& mesh)
{
    requireSameTime(mesh.time());
    const word time = mesh.time().timeName();
    dictionary state = stateOf(mesh, time);
    if (!saysComplete(state))
    {
        FatalErrorInFunction
            << "Time " << time << " is half-written: " << time
            << "/uniform/rhdState does not say 'complete true'."
            << advice(mesh).c_str() << exit(FatalError);
    }
    if (state.getOrDefault<label>("formatVersion", 1) > formatVersion)
    {
        FatalErrorInFunction
            << "Time " << time << " was written by a later release: see "
            << "'formatVersion' in " << time << "/uniform/rhdState. Upgrade "
            << "rhdFoam to open it." << exit(FatalError);
    }
    return state;
}

void writeState(const objectRegistry& mesh, const dictionary& entries,
                bool complete)
{
    localIOdictionary state(
        stateFile(mesh, mesh.time().timeName(), IOobject::NO_READ));
    state.add("formatVersion", 1);
    state.add("primitiveDigits", primitiveDigits(mesh));
    state.merge(entries);
    state.add("complete", word(complete ? "true" : "false"));
    const unsigned digits = IOstream::defaultPrecision(allDigits);
    write(state);
    IOstream::defaultPrecision(digits);
}

void write(const regIOobject& object)
{
    bool written = false;

    // The other handlers write in a destructor, which must not throw
    const bool wasThrowing = FatalIOError.throwExceptions(eachRankWrites());
    try
    {
        written = object.write();
        fileHandler().flush();
    }
    catch (const IOerror&)
    {
        stopUnwritten(object);
    }
    FatalIOError.throwExceptions(wasThrowing);
    if (!returnReduce(endsWhole(object) && written, andOp<bool>()))
    {
        stopUnwritten(object);
    }
}

void forceToDevice(const objectRegistry& mesh)
{
    const IOobject field("rho", mesh.time().timeName(), mesh);
    const fileName folder =
        fileHandler().filePath(false, field, word::null, false).path();
    const bool forced = forceFolder(folder) && force(folder.path());
    if (!returnReduce(forced, andOp<bool>()))
    {
        FatalErrorInFunction
            << "The device did not take time " << mesh.time().timeName()
            << ". Earlier times are untouched: check the disk, remove that "
            << "time and restart." << exit(FatalError);
    }
}

void warnOfRounding()
{
    const auto digits = label(IOstream::defaultPrecision());
    if (Pstream::parRun() && digits < allDigits)
    {
        Info << "Warning: decomposePar and reconstructPar round text, and "
             << "uniform values in binary files, to " << digits << " digits. "
             << "That spoils a fast or cold flow: set 'writeFormat binary; "
             << "writePrecision 17;' in system/controlDict before using them"
             << endl;
    }
}

label primitiveDigits(const objectRegistry& mesh)
{
    return mesh.time().writeFormat() == IOstream::BINARY
               ? allDigits
               : label(IOstream::defaultPrecision());
}

std::string advice(const objectRegistry& mesh)
{
    const word now = mesh.time().timeName();
    const instantList times = mesh.time().times();
    forAllReverse(times, i)
    {
        const word& time = times[i].name();
        if (time != now && times[i].value() < mesh.time().value()
            && time != mesh.time().constant() && holds(mesh, time, "rho")
            && holds(mesh, time, "U") && holds(mesh, time, "p")
            && complete(mesh, time))
        {
            return "\nThe last whole time is " + time + ". If time " + now
                   + " is half-written, remove it, or set 'startFrom "
                   + "startTime; startTime " + time
                   + ";' in system/controlDict.";
        }
    }
    return {};
}

} // namespace Foam::rhdTimeDirectory
