// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "IPstream.H"
#include "OPstream.H"
#include "PstreamBuffers.H"

namespace Foam
{

//- Send a list to each rank, this one too, and receive one from each
template<class T>
List<List<T>> rhdExchange(const List<DynamicList<T>>& outgoing)
{
    List<List<T>> incoming(Pstream::nProcs());
    const UList<T>& own = outgoing[Pstream::myProcNo()];
    incoming[Pstream::myProcNo()] = own;
    if (!Pstream::parRun())
    {
        return incoming;
    }
    PstreamBuffers buffers(UPstream::commsTypes::nonBlocking);
    forAll(outgoing, rank)
    {
        if (rank != Pstream::myProcNo() && !outgoing[rank].empty())
        {
            UOPstream to(rank, buffers);
            to << static_cast<const UList<T>&>(outgoing[rank]);
        }
    }
    labelList sizes;
    buffers.finishedSends(sizes);
    forAll(incoming, rank)
    {
        if (rank != Pstream::myProcNo() && sizes[rank] > 0)
        {
            UIPstream from(rank, buffers);
            from >> incoming[rank];
        }
    }
    return incoming;
}

//- Every rank's list, on all ranks
template<class T>
List<List<T>> rhdGatherAll(const UList<T>& own)
{
    return rhdExchange(
        List<DynamicList<T>>(Pstream::nProcs(), DynamicList<T>(own)));
}

} // namespace Foam
