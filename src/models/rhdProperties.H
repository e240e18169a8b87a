// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdGas.H"

#include "IOdictionary.H"

namespace Foam
{

//- constant/rhdProperties. Registered, under that name.
class rhdProperties : public IOdictionary
{
    rhdGas gas_;
    wordList tracers_;
    wordList nozzles_;

public:
    explicit rhdProperties(const objectRegistry& mesh);

    //- The mesh's properties, read and stored on first use
    static const rhdProperties& New(const objectRegistry& mesh);

    const rhdGas& gas() const { return gas_; }

    const wordList& tracers() const { return tracers_; }

    //- Patches that deliver the flux of their prescribed state outright
    const wordList& nozzles() const { return nozzles_; }
};

} // namespace Foam
