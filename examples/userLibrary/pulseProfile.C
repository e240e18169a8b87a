// SPDX-License-Identifier: GPL-3.0-or-later
// A profile of one's own: a round lump of dense gas that a uniform flow carries
// along, rho = rho0 (1 + height exp(-|x - centre - U t|^2/width^2)).

#include "profiles/rhdProfile.H"
#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

class pulseProfile : public rhdProfile
{
public:
    TypeName("pulse");

    pulseProfile(const dictionary& dict, const rhdGas& gas,
                 const wordList& /*tracers*/)
    {
        rhdInput::checkKeys(dict,
                            {"type", "state", "centre", "width", "height"});
        ambient_ = rhdInput::readState(dict, "state", gas, {}).flow;
        centre_ = rhdInput::readVector(dict, "centre");
        width_ = rhdInput::readPositive(dict, "width");
        height_ = rhdInput::readPositive(dict, "height");
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        rhdPrimitive s = ambient_;
        s.rho *= 1 + height_ * exp(-magSqr((x - centre_ - s.U * t) / width_));
        return s;
    }

    bool steady() const override { return false; }

private:
    rhdPrimitive ambient_{};
    point centre_;
    scalar width_;
    scalar height_;
};

defineTypeNameAndDebug(pulseProfile, 0);
addToRunTimeSelectionTable(rhdProfile, pulseProfile, dictionary);

} // namespace Foam
