// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Agreeing on several numbers, or on a message, in one exchange.

#include "PstreamReduceOps.H"
#include "scalarList.H"

#include <vector>

namespace Foam
{

//- Replace each of the variables by its combination over all ranks
template<class Operation>
void reduceEach(const std::vector<scalar*>& variables, Operation combine)
{
    if (!Pstream::parRun())
    {
        return;
    }
    scalarList values(label(variables.size()));
    forAll(values, i)
    {
        values[i] = *variables[i];
    }
    reduce(values,
           [&](scalarList mine, const scalarList& theirs)
           {
               forAll(mine, i)
               {
                   mine[i] = combine(mine[i], theirs[i]);
               }
               return mine;
           });
    forAll(values, i)
    {
        *variables[i] = values[i];
    }
}

//- The message of a rank that has one
inline std::string anyMessage(const std::string& mine)
{
    string message = mine;
    reduce(message,
           [](const string& a, const string& b) { return a.empty() ? b : a; });
    return message;
}

} // namespace Foam
