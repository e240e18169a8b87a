// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdFaceMean.H"

#include "tensor.H"

namespace Foam
{
namespace
{

// Of the angle between a point's normal and the face's. They are odd numbers,
// so that no regular mesh sits on one.
constexpr scalar flat = 1.37e-4;
constexpr scalar mostBent = 0.213;

//- Cholesky's factors of the covariance, the longest first
void factorise(tensor ofPlace, tensor withNormal, label nArms,
               rhdFaceMean& face)
{
    const scalar negligible = 1e-14 * tr(ofPlace);
    face.arms.fill(Zero);
    face.tilts.fill(Zero);
    for (label a = 0; a < nArms; ++a)
    {
        const vector variance = ofPlace.diag();
        const auto i = direction(std::max_element(variance.v_, variance.v_ + 3)
                                 - variance.v_);
        if (!(variance[i] > negligible))
        {
            return;
        }
        const scalar inverse = 1 / std::sqrt(variance[i]);
        face.arms[a] = inverse * ofPlace.row(i);
        face.tilts[a] = (face.warped ? inverse : 0) * withNormal.row(i);
        ofPlace -= face.arms[a] * face.arms[a];
        withNormal -= face.arms[a] * face.tilts[a];
    }
}

} // namespace

std::optional<rhdFaceMean>
rhdFaceMean::of(const std::vector<rhdSurfacePoint>& rule, label nDim)
{
    rhdFaceMean face{};
    vector S(Zero);
    for (const rhdSurfacePoint& q : rule)
    {
        S += q.S;
    }
    const scalar area = mag(S);
    if (!(area > 0))
    {
        return std::nullopt;
    }
    const vector n = S / area;
    vector shift(Zero);
    tensor ofPlace(Zero), withNormal(Zero);
    for (const rhdSurfacePoint& q : rule)
    {
        const scalar weight = (q.S & n) / area;
        const vector tilt = q.S / area - weight * n;
        if (weight < 0 || magSqr(tilt) > sqr(mostBent * weight))
        {
            return std::nullopt;
        }
        face.warped = face.warped || magSqr(tilt) > sqr(flat * weight);
        const vector arm = q.x - rule[0].x;
        shift += weight * arm;
        ofPlace += weight * (arm * arm);
        withNormal += arm * tilt;
    }
    face.centre = {rule[0].x + shift, S};
    factorise(ofPlace - shift * shift, withNormal, nDim - 1 + face.warped,
              face);
    return face;
}

std::optional<rhdFaceMean>
rhdFaceMean::ofAffine(const std::vector<point>& corners)
{
    // The standard deviation of a place along an edge of length 1
    const scalar spread = std::sqrt(1.0 / 12);

    const point& origin = corners.front();
    const vector u = corners[1] - origin, v = corners.back() - origin;
    const std::array<vector, 3> none{Zero, Zero, Zero};
    if (corners.size() == 2)
    {
        return {{{origin + u / 2, {u.y(), -u.x(), 0}},
                 {spread * u, Zero, Zero},
                 none,
                 false}};
    }
    if (corners.size() == 3)
    {
        return {{{origin + (u + v) / 3, (u ^ v) / 2},
                 {(u + v) / std::sqrt(72.0), (u - v) / std::sqrt(24.0), Zero},
                 none,
                 false}};
    }
    const vector diagonal = corners[2] - origin;
    const vector S = (diagonal ^ (v - u)) / 2;
    if (corners.size() > 4 || !(magSqr(diagonal - u - v) < 1e-18 * mag(S)))
    {
        return std::nullopt;
    }
    return {{{origin + (u + v + diagonal) / 4, S},
             {spread * u, spread * v, Zero},
             none,
             false}};
}

} // namespace Foam
