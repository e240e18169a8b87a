// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdOutput.H"
#include "solver/rhdGuard.H"
#include "fields/rhdTimeDirectory.H"

namespace Foam
{

rhdOutput::rhdOutput(const rhdFields& fields,
                     std::function<void(dictionary&)> store,
                     std::function<void()> writeMore)
    : regIOobject(IOobject("rhdOutput", fields.mesh().time().timeName(),
                           fields.mesh(), NO_READ, AUTO_WRITE)),
      fields_(fields), store_(std::move(store)),
      writeMore_(std::move(writeMore)), startTime_(time().value()),
      lastTime_(startTime_), lastName_(time().timeName())
{
}

void rhdOutput::writeFields() const
{
    // A write that fails cannot be rescued by another
    const rhdGuard::errorsThrow throwing(false);

    // A dictionary holds its numbers as text
    const unsigned digits =
        IOstream::defaultPrecision(std::numeric_limits<scalar>::max_digits10);
    dictionary state;
    store_(state);
    IOstream::defaultPrecision(digits);

    rhdTimeDirectory::writeState(db(), state, false);
    writeMore_();
    fields_.write();
    rhdTimeDirectory::writeState(db(), state, true);
    if (time().controlDict().getOrDefault<label>("purgeWrite", 0) > 0)
    {
        rhdTimeDirectory::forceToDevice(db());
    }
    lastTime_ = time().value();
    lastName_ = time().timeName();
}

void rhdOutput::writeTime(Time& clock)
{
    writeFields();
    if (!returnReduce(clock.writeNow(), andOp<bool>()))
    {
        FatalErrorInFunction << "Could not write the rest of time " << lastName_
                             << ". The disk is full: make room and restart."
                             << exit(FatalError);
    }
    Info << "Wrote time " << lastName_ << endl;
}

bool rhdOutput::writeOnRequest() const
{
    if (ready_ && !written())
    {
        writeFields();
        Info << "Wrote time " << lastName_ << endl;
    }
    return written() && lastTime_ != startTime_;
}

} // namespace Foam
