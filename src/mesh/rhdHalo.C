// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdHalo.H"
#include "mesh/rhdExchange.H"
#include "kernels/physics/State.H"

#include <algorithm>

namespace Foam
{

rhdHalo::rhdHalo(const std::vector<copy>& copies,
                 const std::function<label(label)>& recordOf)
{
    List<DynamicList<label>> sources(Pstream::nProcs());
    List<DynamicList<label>> targets(Pstream::nProcs());
    for (const copy& c : copies)
    {
        sources[c.rank].append(c.source);
        targets[c.rank].append(c.target);
        if (c.turns)
        {
            turned_.push_back(c);
        }
    }
    labelListList wanted = rhdExchange(sources);
    forAll(wanted, rank)
    {
        for (label& source : wanted[rank])
        {
            source = recordOf ? recordOf(source) : source;
        }
        if (!wanted[rank].empty())
        {
            sends_.push_back({rank, wanted[rank], {}});
        }
        if (!targets[rank].empty())
        {
            receives_.push_back({rank, {}, {}});
            receives_.back().records.transfer(targets[rank]);
        }
    }
}

void rhdHalo::start(double* records, size_t stride)
{
    records_ = records;
    stride_ = stride;
    firstRequest_ = UPstream::nRequests();
    const auto bytes = [](channel& c)
    { return std::streamsize(c.buffer.size() * sizeof(double)); };

    channel* own = nullptr;
    for (channel& c : receives_)
    {
        c.buffer.resize(stride * c.records.size());
        if (c.rank == Pstream::myProcNo())
        {
            own = &c;
            continue;
        }
        UIPstream::read(UPstream::commsTypes::nonBlocking, c.rank,
                        reinterpret_cast<char*>(c.buffer.data()), bytes(c));
    }
    for (channel& c : sends_)
    {
        c.buffer.resize(stride * c.records.size());
        forAll(c.records, i)
        {
            std::copy_n(records + stride * c.records[i], stride,
                        &c.buffer[stride * i]);
        }
        if (own && c.rank == own->rank)
        {
            own->buffer.swap(c.buffer);
            continue;
        }
        UOPstream::write(UPstream::commsTypes::nonBlocking, c.rank,
                         reinterpret_cast<const char*>(c.buffer.data()),
                         bytes(c));
    }
}

void rhdHalo::finish(int nMomenta, int second)
{
    if (Pstream::parRun())
    {
        UPstream::waitRequests(firstRequest_);
    }
    for (const channel& c : receives_)
    {
        forAll(c.records, i)
        {
            std::copy_n(&c.buffer[stride_ * i], stride_,
                        records_ + stride_ * c.records[i]);
        }
    }
    const auto turn = [&](const copy& c, int first)
    {
        double* m = records_ + stride_ * c.target + first + rhd::iM;
        vector value(Zero);
        std::copy_n(m, nMomenta, value.v_);
        value = c.R & value;
        std::copy_n(value.v_, nMomenta, m);
    };
    for (size_t i = 0; nMomenta > 0 && i < turned_.size(); ++i)
    {
        turn(turned_[i], 0);
        if (second > 0)
        {
            turn(turned_[i], second);
        }
    }
}

label rhdHalo::nRemote() const
{
    label n = 0;
    for (const channel& c : receives_)
    {
        n += c.rank == Pstream::myProcNo() ? 0 : c.records.size();
    }
    return n;
}

} // namespace Foam
