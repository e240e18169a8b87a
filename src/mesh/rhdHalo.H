// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "labelList.H"
#include "tensor.H"

#include <functional>
#include <vector>

namespace Foam
{

//- Records of an array that are copies of others, on this rank or another, and
//  whose momentum may be turned: cyclic and mirror images and the cells of
//  other ranks alike
class rhdHalo
{
public:
    struct copy
    {
        label rank, source, target;
        bool turns;
        tensor R;
    };

    rhdHalo() = default;

    //- Collective. If `recordOf` is given, each rank's turns a source into its
    //  record.
    rhdHalo(const std::vector<copy>& copies,
            const std::function<label(label)>& recordOf);

    //- Begin the exchange. The sources may change afterwards.
    void start(double* records, size_t stride);

    //- End it, and turn the first nMomenta components of momentum. So too in a
    //  second state, if the records hold one from `second` on.
    void finish(int nMomenta, int second = 0);

    //- The number of records that come from other ranks
    label nRemote() const;

private:
    struct channel
    {
        label rank;
        labelList records;
        std::vector<double> buffer;
    };

    std::vector<channel> sends_, receives_;
    std::vector<copy> turned_;
    double* records_ = nullptr;
    size_t stride_ = 0;
    label firstRequest_ = 0;
};

} // namespace Foam
