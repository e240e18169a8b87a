// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/RarefactionFan.H"

namespace rhd
{

// The exact solution of a Riemann problem with tangential velocity, for any
// convex equation of state: a shock or a fan on each side of a contact. Two
// fans may leave vacuum between them; rho and p are then zero there.
class ExactRiemann
{
public:
    struct Wave
    {
        bool isShock;
        double head;      // speed of the edge next to the undisturbed gas
        double tail;      // speed of the other edge; the same for a shock
        PlanarState star; // between the tail and the contact
    };

    ExactRiemann(const GasLaw& gas, const PlanarState& left,
                 const PlanarState& right);

    const Wave& leftWave() const { return leftWave_; }
    const Wave& rightWave() const { return rightWave_; }

    bool hasVacuum() const { return hasVacuum_; }

    // Whether the gas on the ray xi = x/t started on the left
    bool isLeftGas(const double xi) const { return xi < contact_; }

    PlanarState sample(double xi) const;

private:
    PlanarState left_;
    PlanarState right_;

    // The left side is solved as the mirror image of a right side
    RarefactionFan leftFan_;
    RarefactionFan rightFan_;

    Wave leftWave_{};
    Wave rightWave_{};
    double contact_ = 0;
    bool hasVacuum_ = false;
};

} // namespace rhd
