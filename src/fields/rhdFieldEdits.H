// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fields/rhdFields.H"

#include <vector>

namespace Foam
{

//- Finds what function objects such as limitFields have done to the fields,
//  and makes the others agree. As at a restart, edited primitives win.
class rhdFieldEdits
{
public:
    explicit rhdFieldEdits(rhdFields& fields) : fields_(fields) {}

    //- Keep a copy of the fields as they stand
    void remember();

    //- Complete the cells that have changed since then, and stop at one that
    //  is not physical. Returns whether a cell or a patch of this rank changed.
    bool adopt();

    //- Tell the user, the first time
    void noteOnce();

private:
    struct tracerCell
    {
        scalar value, density;
    };

    rhdFields& fields_;
    bool noted_ = false;
    std::vector<rhdPrimitive> primitives_;
    std::vector<rhdConserved> conserved_;

    //- By cell, then by tracer
    std::vector<tracerCell> tracers_;

    std::vector<scalar> patchValues_;

    std::vector<scalar> patchValues() const;
    bool adoptGas(label celli);
    bool adoptTracer(label k, label celli);
    void refuse(label celli, const std::string& fault) const;
};

} // namespace Foam
