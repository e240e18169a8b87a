// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fields/rhdFields.H"

#include <functional>

namespace Foam
{

//- Writes whole times. It is registered with the mesh, so a write that others
//  ask of Time, as runTimeControl does, holds the fields too, and holds them
//  before OpenFOAM purges an earlier time.
class rhdOutput : public regIOobject
{
public:
    //- `store` brings the fields up to date, and adds the entries of
    //  uniform/rhdState. `writeMore` writes what else a whole time needs.
    rhdOutput(const rhdFields& fields, std::function<void(dictionary&)> store,
              std::function<void()> writeMore);

    //- Say whether the state is that of the clock's time, as between steps
    void setReady(bool ready) { ready_ = ready; }

    //- Whether the clock's time is on disk
    bool written() const { return time().value() == lastTime_; }

    //- The name of the last time on disk
    const word& lastName() const { return lastName_; }

    //- Write the fields, and then all else that OpenFOAM has to write
    void writeTime(Time& clock);

    bool writeData(Ostream& /*os*/) const override { return true; }

#if OPENFOAM > 1912
    bool writeObject(IOstreamOption /*options*/, bool /*valid*/) const override
#else
    bool writeObject(IOstream::streamFormat /*format*/,
                     IOstream::versionNumber /*version*/,
                     IOstream::compressionType /*compression*/,
                     bool /*valid*/) const override
#endif
    {
        return writeOnRequest();
    }

private:
    const rhdFields& fields_;
    std::function<void(dictionary&)> store_;
    std::function<void()> writeMore_;
    bool ready_ = true;
    scalar startTime_;
    mutable scalar lastTime_;
    mutable word lastName_;

    void writeFields() const;

    //- Returns whether OpenFOAM may count this time, and purge another
    bool writeOnRequest() const;
};

} // namespace Foam
