// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Files that people type.

#include "dictionary.H"

namespace Foam
{
class Time;
}

namespace Foam::rhdInput
{

//- Stop at text that OpenFOAM would misread, in a file or in those it includes:
//  a byte-order mark, UTF-16, a typographic space or minus. A file that is
//  absent or compressed passes.
void checkText(const fileName& path);

//- Stop, and show what a dictionary such as "system/fvSchemes" needs at least
void stopWithExample(const fileName& file, const std::string& problem,
                     const std::string& entries);

//- Read a dictionary that all ranks share. If it is missing, stop and show its
//  least `entries`. Collective.
dictionary readDictionary(const Time& time, const fileName& file,
                          const std::string& entries);

//- The same for a file that OpenFOAM itself never reads, and that may therefore
//  be in any encoding that `decoded` knows. A relative path starts at the case.
dictionary readOwnDictionary(const Time& time, const fileName& file,
                             const std::string& entries);

} // namespace Foam::rhdInput
