// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "regIOobject.H"

#include <vector>

namespace Foam
{

//- The gas and the scheme shape the stencils and the state, so they are read
//  once. With runTimeModifiable, this logs that an edit waits for a restart.
class rhdEditNotice : public regIOobject
{
    struct watched
    {
        fileName file;
        double stamp;
    };

    mutable std::vector<watched> files_;

public:
    explicit rhdEditNotice(const Time& time);

    //- Time asks before each step. Logs any edit; nothing is to be read again.
    bool modified() const override;

    bool writeData(Ostream&) const override { return true; }
};

} // namespace Foam
