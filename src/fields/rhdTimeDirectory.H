// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Whether a time directory is whole. The solver writes uniform/rhdState with
// `complete false` before its fields, and with `complete true` after them.

#include "objectRegistry.H"
#include "dictionary.H"

namespace Foam::rhdTimeDirectory
{

//- The latest version of the stored format: that of a time with its own trees
constexpr label formatVersion = 2;

//- Whether a time holds a file, compressed or not
bool holds(const objectRegistry& mesh, const word& time, const word& name,
           const fileName& local = fileName::null);

//- False if a time is half-written
bool complete(const objectRegistry& mesh, const word& time);

//- uniform/rhdState of the current time; empty if there is none. Stops if
//  the time is half-written or of a later format.
dictionary readState(const objectRegistry& mesh);

//- Write uniform/rhdState, with `entries`
void writeState(const objectRegistry& mesh, const dictionary& entries,
                bool complete);

//- Write one object at the current time. Stops all ranks unless the whole of
//  it reached the disk.
void write(const regIOobject& object);

//- Wait until the current time is on the device, for all ranks, so that no
//  power cut can take it
void forceToDevice(const objectRegistry& mesh);

//- In parallel, warn if OpenFOAM's tools round what they split and join
void warnOfRounding();

//- The digits that primitives are written with, as controlDict stands
label primitiveDigits(const objectRegistry& mesh);

//- A paragraph that names the last whole time before this one, if any
std::string advice(const objectRegistry& mesh);

} // namespace Foam::rhdTimeDirectory
