// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdSources.H"
#include "input/rhdAttempt.H"
#include "kernels/sources/Axisymmetry.H"
#include "kernels/sources/PlaceLayout.H"
#include "models/rhdSource.H"

#include <algorithm>

namespace Foam
{

rhdSources::rhdSources(const rhdGeometry& geometry,
                       const rhdProperties& properties)
    : geometry_(geometry)
{
    const tensor toMesh(geometry.toSolver({1, 0, 0}),
                        geometry.toSolver({0, 1, 0}),
                        geometry.toSolver({0, 0, 1}));
    auto terms = rhdSource::NewAll(properties,
                                   {properties.gas(), toMesh.T(),
                                    geometry.solved(), properties.tracers()});
    names_ = properties.subOrEmptyDict("sources").toc();
    std::move(terms.begin(), terms.end(), std::back_inserter(sweep_.terms));
}

rhdSources::rhdSources(const rhdSources& other)
    : geometry_(other.geometry_), names_(other.names_)
{
    sweep_.terms = other.sweep_.terms;
}

bool rhdSources::exist() const
{
    return !sweep_.terms.empty() || geometry_.axisymmetric()
           || geometry_.polar() || geometry_.gravity();
}

bool rhdSources::push(label axis) const
{
    return std::any_of(sweep_.terms.begin(), sweep_.terms.end(),
                       [=](const auto& term) { return term->pushes(axis); });
}

void rhdSources::allocate(const rhd::Records& records,
                          const rhd::EquationOfState& eos,
                          const rhd::CellPack* packs, int nPacks)
{
    if (!exist())
    {
        return;
    }
    nPacks_ = nPacks;
    sweep_.records = records;
    sweep_.eos = &eos;
    sweep_.cells = packs;
    sweep_.rates =
        arena_.take<rhd::Pack>((rhd::maxVariables + records.nTracers) * nPacks);
    if (geometry_.axisymmetric())
    {
        sweep_.symmetry = std::make_unique<rhd::Axisymmetry>(
            geometry_.radial(), geometry_.radialPower(), records.nMomenta);
    }
    if (geometry_.gravity())
    {
        sweep_.gravity = arena_.take<rhd::MeanGravity>(nPacks);
        for (int pack = 0; pack < nPacks_; ++pack)
        {
            averageSlopes(pack);
        }
    }
    if (std::any_of(sweep_.terms.begin(), sweep_.terms.end(),
                    [](const auto& term) { return term->radiates(); }))
    {
        sweep_.cooling = arena_.take<rhd::MeanCooling>(nPacks);
    }
    if (force())
    {
        records_ = arena_.take<rhd::SourceStep::Record>(nPacks);
    }
}

void rhdSources::averageSlopes(int pack)
{
    const rhd::PlaceLayout layout(sweep_.records);
    const rhd::CellPack& cell = sweep_.cells[pack];
    rhd::MetricSlopes<rhd::Pack>& mean = sweep_.gravity[pack].slopes;
    const rhd::Pack* place = cell.sourcePlaces;
    for (int q = 0; q < cell.nSourcePoints; ++q, place += layout.size())
    {
        const rhd::Pack& weight = place[layout.iWeight];
        for (int d = 0; d < 3; ++d)
        {
            mean.lapse[d] += weight * place[layout.iLapseSlope + d];
            mean.factor[d] += weight * place[layout.iFactorSlope + d];
        }
    }
}

void rhdSources::reset(scalar t)
{
    time_ = t;
    sweep_.mass = sweep_.energy = sweep_.redshiftedEnergy = 0;
}

void rhdSources::sweep(const rhd::ReconstructionBuffers& from, int first,
                       int last)
{
    if (sweep_.rates)
    {
        const rhdInput::withoutTraps held;
        rhd::sweepSources(sweep_, from, time_, first, last);
    }
}

std::optional<rhd::SourceStep> rhdSources::step()
{
    if (!sweep_.rates)
    {
        return std::nullopt;
    }
    return rhd::SourceStep(sweep_, records_);
}

long double rhdSources::energyRate() const
{
    long double sum = sweep_.energy;
    for (int pack = 0; records_ && pack < nPacks_; ++pack)
    {
        sum += std::experimental::reduce(records_[pack].power);
    }
    return sum;
}

label rhdSources::nStiff() const
{
    label n = 0;
    for (int pack = 0; sweep_.cooling && pack < nPacks_; ++pack)
    {
        n += popcount(records_[pack].stiff > 0.0);
    }
    return n;
}

scalar rhdSources::rate(const double* states, scalar lengthScale) const
{
    return force() ? rhd::forcedRate(sweep_, states, nPacks_, lengthScale) : 0;
}

std::string rhdSources::fault() const
{
    if (!sweep_.fault)
    {
        return {};
    }
    const auto& [term, explanation, x] = *sweep_.fault;
    OStringStream text;
    text << "Source '" << names_[label(term)] << "' of constant/rhdProperties "
         << "has no finite value at " << point(x[0], x[1], x[2])
         << ", near time " << time_ << ". "
         << (explanation.empty() ? "Give it one for every state that the gas "
                                   "can reach."
                                 : explanation.c_str());
    return text.str();
}

word rhdSources::drainer(const double* states, label slot, scalar t,
                         scalar span) const
{
    const rhdInput::withoutTraps held;
    word name;
    scalar fastest = 1 / span;
    forAll(names_, term)
    {
        const scalar drain =
            rhd::drainOf(sweep_, *sweep_.terms[term], states, slot, t);
        if (drain > fastest)
        {
            fastest = drain;
            name = names_[term];
        }
    }
    return name;
}

} // namespace Foam
