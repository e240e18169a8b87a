// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/physics/Characteristics.H"
#include "sampling.H"

#include <gtest/gtest.h>

namespace
{

using sampling::Conserved;
using sampling::Flow;
using sampling::Vector;

//- The library's eigensystem of one flow along one direction
template<int NM>
struct Waves
{
    rhd::Thermo<double> t;
    rhd::Linearisation<NM, double> state;
    rhd::Characteristics<NM, double> along;
    rhd::WaveSpeeds<double> sound;

    Waves(const Flow& flow, const Vector& n, double leastCsSqr = 0)
        : t(flow.thermo()), state(flow.conserved().data(), t, leastCsSqr),
          along(state, n.data()),
          sound(rhd::waveSpeeds<double>(t, flow.along(n)))
    {
    }

    [[gnu::noinline]] Conserved left(Conserved x) const
    {
        along.toWaves(x.data(), x.data());
        return x;
    }

    [[gnu::noinline]] Conserved right(Conserved x) const
    {
        along.fromWaves(x.data(), x.data());
        return x;
    }
};

double largest(const Conserved& x)
{
    double size = 0;
    for (const double value : x)
    {
        size = std::max(size, std::abs(value));
    }
    return size;
}

//- Central differences of U and F in one primitive variable
std::array<Conserved, 2> differences(const Flow& flow, const Vector& n, int k)
{
    Flow ends[2] = {flow, flow};
    for (const int s : {0, 1})
    {
        Flow& f = ends[s];
        const sampling::real step = s ? 1e-6 : -1e-6;
        if (k < 2)
        {
            (k ? f.p : f.rho) *= 1 + step;
        }
        else
        {
            f.u[k - 2] += step;
        }
    }
    std::array<Conserved, 2> d{};
    for (int v = 0; v < rhd::maxVariables; ++v)
    {
        d[0][v] = ends[1].precise()[v] - ends[0].precise()[v];
        d[1][v] = ends[1].flux(n)[v] - ends[0].flux(n)[v];
    }
    return d;
}

//- L dF = Lambda L dU and R L dU = dU, for a basis of perturbations
template<int NM>
void checkDiagonalises(const Flow& flow, const Vector& n)
{
    const Waves<NM> waves(flow, n);
    for (int k = 0; k < rhd::iM + NM; ++k)
    {
        const auto [dU, dF] = differences(flow, n, k);
        const Conserved Z = waves.left(dU), flux = waves.left(dF);
        const Conserved back = waves.right(Z);
        for (int v = 0; v < rhd::iM + NM; ++v)
        {
            const double speed = v == rhd::iSlow   ? waves.sound.slow
                                 : v == rhd::iFast ? waves.sound.fast
                                                   : double(flow.along(n));
            ASSERT_NEAR(flux[v], speed * Z[v], 1e-7 * largest(dU))
                << NM << " momenta, law " << flow.law.index() << ", wave " << v;
            ASSERT_NEAR(back[v], dU[v], 1e-9 * largest(dU));
        }
    }
}

} // namespace

TEST(Characteristics, DiagonaliseTheJacobian)
{
    sampling::Random random;
    const Vector axes[] = {{0, 0, 1}, {0, 0, -1}, {-1, 0, 0}, {0, 1, 0}};
    for (const sampling::Law& law : sampling::laws())
    {
        const auto flow = [&](int nMomenta)
        { return random.flow(law, nMomenta, sampling::moderate); };
        for (int i = 0; i < 100 && !HasFailure(); ++i)
        {
            const Vector n[] = {random.direction(1), random.direction(2),
                                i < 4 ? axes[i] : random.direction(3)};
            checkDiagonalises<1>(flow(1), n[0]);
            checkDiagonalises<2>(flow(2), n[1]);
            checkDiagonalises<3>(flow(3), n[2]);
        }
    }
}

TEST(Characteristics, AreThoseOfThePapersAppendix)
{
    sampling::Random random;
    for (int i = 0; i < 300; ++i)
    {
        const double gamma = random.uniform(1.1, 2);
        const Flow f = random.flow(rhd::IdealGas{gamma}, 2, sampling::moderate);
        const Vector n = random.direction(2);
        const double W = f.lorentz(), h = f.h(), w = h * W * W;
        const double v1 = f.along({1, 0, 0}), v2 = f.along({0, 1, 0});
        const double vn = f.along(n), vt = v2 * n[0] - v1 * n[1];
        const double cs = std::sqrt(gamma * f.p / (f.rho * h));
        const double root = std::sqrt(1 - vn * vn - vt * vt * cs * cs);
        const auto speed = [&](double sign)
        {
            return (vn * (1 - cs * cs) + sign * cs * root / W)
                   / (1 - (vn * vn + vt * vt) * cs * cs);
        };
        const auto sound = [&](double s) -> Conserved
        {
            return {W * (vn * s - 1), w * (vn * vn - 1),
                    w * (s * (vn * v1 - n[0]) + vt * n[1]),
                    w * (s * (vn * v2 - n[1]) - vt * n[0])};
        };
        Conserved R[4];
        R[rhd::iSlow] = sound(speed(-1));
        R[rhd::iFast] = sound(speed(1));
        R[rhd::iEntropy] = {1, W, W * v1, W * v2};
        R[rhd::iShear] = {W * vt, 2 * w * vt, 2 * w * vt * v1 - h * n[1],
                          2 * w * vt * v2 + h * n[0]};

        const Waves<2> waves(f, n);
        ASSERT_NEAR(waves.sound.slow, speed(-1), 1e-10);
        ASSERT_NEAR(waves.sound.fast, speed(1), 1e-10);
        double scalesSqr[4];
        waves.along.paperScalesSqr(scalesSqr);
        for (int k = 0; k < 4; ++k)
        {
            const Conserved Z = waves.left(R[k]);
            for (int v = 0; v < 4; ++v)
            {
                ASSERT_NEAR(std::abs(Z[v]) * std::sqrt(scalesSqr[v]), v == k,
                            1e-8)
                    << "wave " << v << " of vector " << k;
            }
        }
    }
}

TEST(Characteristics, StayInverseWhenTheSoundSpeedIsBounded)
{
    sampling::Random random;
    for (int i = 0; i < 200; ++i)
    {
        Flow cold = random.flow(rhd::RyuGas{}, 3, sampling::moderate);
        cold.p = 1e-12 * cold.rho;
        const Waves<3> waves(cold, random.direction(3), 1e-4);
        Conserved dU{};
        dU[i % 5] = 1;
        const Conserved back = waves.right(waves.left(dU));
        for (int v = 0; v < 5; ++v)
        {
            ASSERT_NEAR(back[v], dU[v], 1e-8);
        }
    }
}

TEST(Characteristics, PacksAgreeWithScalars)
{
    sampling::Random random;
    for (const sampling::Law& law : sampling::laws())
    {
        rhd::Thermo<rhd::Pack> t{};
        rhd::Pack U[5] = {}, n[3] = {}, x[5] = {}, Z[5], dU[5];
        std::vector<std::array<Conserved, 2>> expected;
        for (int i = 0; i < rhd::lanes; ++i)
        {
            const Flow flow = random.flow(law, 3, sampling::moderate);
            const Vector direction = random.direction(3);
            Conserved input{};
            sampling::setLane(t, i, flow.thermo());
            for (int v = 0; v < 5; ++v)
            {
                U[v][i] = flow.conserved()[v];
                n[v % 3][i] = direction[v % 3];
                x[v][i] = input[v] = random.uniform();
            }
            const Waves<3> waves(flow, direction);
            expected.push_back({waves.left(input), waves.right(input)});
        }
        const rhd::Linearisation<3, rhd::Pack> state(U, t, 0.0);
        const rhd::Characteristics<3, rhd::Pack> waves(state, n);
        waves.toWaves(x, Z);
        waves.fromWaves(x, dU);
        for (int i = 0; i < rhd::lanes; ++i)
        {
            const auto& [left, right] = expected[i];
            for (int v = 0; v < 5; ++v)
            {
                ASSERT_NEAR(Z[v][i], left[v], 1e-12 * largest(left));
                ASSERT_NEAR(dU[v][i], right[v], 1e-12 * largest(right));
            }
        }
    }
}
