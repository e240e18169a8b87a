// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/fluxes/HLLC.H"
#include "kernels/fluxes/LLF.H"
#include "../physics/sampling.H"

#include <gtest/gtest.h>

#include <functional>

namespace
{

using sampling::Flow;
using sampling::Vector;
using Problem = rhd::RiemannProblem<double>;

struct FluxKernel
{
    const char* name;
    void (*scalar[3])(Problem&, const rhd::Thermo<double>*);
    void (*packed)(rhd::RiemannProblem<rhd::Pack>&,
                   const rhd::Thermo<rhd::Pack>*);
};

template<class Kernel, int NM, class T>
void solveWith(rhd::RiemannProblem<T>& r, const rhd::Thermo<T>* t)
{
    Kernel::template solve<NM>(r, t);
}

template<class Kernel>
FluxKernel kernel(const char* name) noexcept
{
    return {name,
            {solveWith<Kernel, 1>, solveWith<Kernel, 2>, solveWith<Kernel, 3>},
            solveWith<Kernel, 3>};
}

const FluxKernel hll = kernel<rhd::HLL>("HLL");
const FluxKernel hllc = kernel<rhd::HLLC>("HLLC");
const FluxKernel llf = kernel<rhd::LLF>("LLF");

//- Two states, a direction, and a flux to put between them
struct Sample
{
    const FluxKernel* flux;
    int nMomenta;
    Flow left, right;
    Vector n;
    double shock;

    Problem solve() const
    {
        Problem r{};
        std::copy_n(left.conserved().data(), rhd::maxVariables, r.U[0]);
        std::copy_n(right.conserved().data(), rhd::maxVariables, r.U[1]);
        std::copy_n(n.data(), 3, r.n);
        r.shock = shock;
        const rhd::Thermo<double> t[] = {left.thermo(), right.thermo()};
        flux->scalar[nMomenta - 1](r, t);
        return r;
    }

    template<class Values>
    void expectFlux(const Values& expected) const
    {
        const Problem r = solve();
        for (int v = 0; v < rhd::maxVariables; ++v)
        {
            const int unit = v == rhd::iD ? rhd::iD : rhd::iE;
            ASSERT_NEAR(r.F[v], expected[v],
                        1e-11 * (r.U[0][unit] + r.U[1][unit]))
                << flux->name << ", law " << left.law.index() << ", entry "
                << v;
        }
    }
};

void forSamples(const std::vector<FluxKernel>& fluxes,
                const sampling::Decades& range, int count,
                const std::function<void(Sample&)>& check)
{
    sampling::Random random;
    for (const FluxKernel& flux : fluxes)
    {
        for (const sampling::Law& law : sampling::laws())
        {
            for (int i = 0; i < count && !testing::Test::HasFailure(); ++i)
            {
                const int nMomenta = 1 + i % 3;
                Sample sample{&flux,
                              nMomenta,
                              random.flow(law, nMomenta, range),
                              random.flow(law, nMomenta, range),
                              random.direction(nMomenta),
                              i % 4 ? 0 : random.uniform(0, 1)};
                check(sample);
            }
        }
    }
}

//- Give a flow the speed vn along x, and keep its other four-velocity
void setNormalSpeed(Flow& f, sampling::real vn)
{
    f.u[0] = 0;
    f.u[0] = f.lorentz() * vn / std::sqrt(1 - vn * vn);
}

} // namespace

TEST(Fluxes, AreConsistent)
{
    forSamples({hll, hllc, llf}, sampling::moderate, 300,
               [](Sample& s)
               {
                   s.right = s.left;
                   s.expectFlux(s.left.flux(s.n));
               });
}

TEST(Fluxes, AreConservative)
{
    const auto check = [](Sample& s)
    {
        Problem forward = s.solve();
        for (double& value : forward.F)
        {
            value = -value;
        }
        std::swap(s.left, s.right);
        s.n = {-s.n[0], -s.n[1], -s.n[2]};
        s.expectFlux(forward.F);
        EXPECT_NEAR(s.solve().speed, forward.speed, 1e-15);
    };
    forSamples({hll, hllc, llf}, sampling::moderate, 300, check);
}

TEST(Fluxes, HLLAndLLFFollowTheirTextbookFormulas)
{
    const auto check = [](Sample& s)
    {
        const auto a =
            rhd::waveSpeeds<double>(s.left.thermo(), s.left.along(s.n));
        const auto b =
            rhd::waveSpeeds<double>(s.right.thermo(), s.right.along(s.n));
        double low = std::min({a.slow, b.slow, 0.0});
        double high = std::max({a.fast, b.fast, 0.0});
        EXPECT_NEAR(s.solve().speed, std::max(-low, high), 1e-11);
        if (s.flux->packed == llf.packed)
        {
            high = std::max(-low, high);
            low = -high;
        }
        sampling::Precise F{};
        for (int v = 0; v < rhd::maxVariables; ++v)
        {
            F[v] = (high * s.left.flux(s.n)[v] - low * s.right.flux(s.n)[v]
                    + low * high * (s.right.precise()[v] - s.left.precise()[v]))
                   / (high - low);
        }
        s.expectFlux(F);
    };
    forSamples({hll, llf}, sampling::moderate, 300, check);
}

TEST(Fluxes, HLLCIsExactAtAnIsolatedContact)
{
    sampling::Random random;
    const auto check = [&](Sample& s)
    {
        const double vn = std::round(random.uniform(-3.5, 3.5)) / 4;
        s.n = {1, 0, 0};
        s.shock = 0;
        s.right.p = s.left.p;
        setNormalSpeed(s.left, vn);
        setNormalSpeed(s.right, vn);
        s.expectFlux((vn > 0 ? s.left : s.right).flux(s.n));
    };
    forSamples({hllc}, sampling::moderate, 300, check);
}

TEST(Fluxes, HLLCIsHLLBesideAShock)
{
    forSamples({hll}, sampling::moderate, 100,
               [](Sample& s)
               {
                   const Problem plain = s.solve();
                   s.flux = &hllc;
                   s.shock = 1;
                   s.expectFlux(plain.F);
               });
}

// The proof of the provable step rests on this: the part of a cell that the
// waves from one face sweep in a time 1/speed holds an admissible average.
TEST(Fluxes, KeepTheUpdateAdmissible)
{
    const auto check = [](Sample& s)
    {
        const Problem r = s.solve();
        ASSERT_TRUE(r.speed > 0 && r.speed <= 1 + 4 * rhd::ulp);
        for (const double share : {0.5, 0.999})
        {
            sampling::Precise U = s.left.precise();
            for (int v = 0; v < rhd::maxVariables; ++v)
            {
                U[v] -= share / r.speed * (r.F[v] - s.left.flux(s.n)[v]);
            }
            const sampling::real g = sampling::margin(sampling::rounded(U));
            ASSERT_TRUE(U[rhd::iD] > 0 && g > 0)
                << s.flux->name << ", law " << s.left.law.index() << ", D "
                << U[rhd::iD] << ", g/E " << g / U[rhd::iE] << ", share "
                << share << ", E " << r.U[0][rhd::iE] << ' ' << r.U[1][rhd::iE];
        }
    };
    forSamples({hll, hllc, llf}, sampling::moderate, 1000, check);
    forSamples({hll, hllc, llf}, {8, 6, 2}, 3000, check);
}

TEST(Fluxes, PacksAgreeWithScalars)
{
    // Each sample replaces one lane, so that every lane meets every branch
    rhd::RiemannProblem<rhd::Pack> r{};
    rhd::Thermo<rhd::Pack> t[2] = {};
    int count = 0;
    const auto check = [&](Sample& s)
    {
        const Problem scalar = s.solve();
        const int lane = count % rhd::lanes;
        for (int i = lane; i < (count ? lane + 1 : rhd::lanes); ++i)
        {
            for (int v = 0; v < rhd::maxVariables; ++v)
            {
                r.U[0][v][i] = scalar.U[0][v];
                r.U[1][v][i] = scalar.U[1][v];
                r.n[v % 3][i] = s.n[v % 3];
            }
            r.shock[i] = s.shock;
            sampling::setLane(t[0], i, s.left.thermo());
            sampling::setLane(t[1], i, s.right.thermo());
        }
        ++count;
        s.flux->packed(r, t);
        sampling::Conserved F{};
        for (int v = 0; v < rhd::maxVariables; ++v)
        {
            F[v] = r.F[v][lane];
        }
        s.expectFlux(F);
        EXPECT_NEAR(r.speed[lane], scalar.speed, 1e-13);
    };
    forSamples({hll, hllc, llf}, sampling::moderate, 200, check);
}
