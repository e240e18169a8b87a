// SPDX-License-Identifier: GPL-3.0-or-later

#include "models/rhdScheme.H"
#include "input/rhdInput.H"

#include "stringOps.H"

namespace Foam
{
namespace
{

const dictionary& ourBlock(const dictionary& file, const wordList& keys)
{
    for (const entry& e : file)
    {
        const word& key = e.keyword();
        const bool nearly = key != "rhd" && e.isDict()
                            && stringOps::lower(key).rfind("rhd", 0) == 0;
        if (nearly || keys.found(key) || (key == "rhd" && !e.isDict()))
        {
            FatalIOErrorInFunction(file)
                << "Entry '" << key << "' would be ignored here. rhdFoam's "
                << "entries belong in a block 'rhd { ... }'."
                << exit(FatalIOError);
        }
    }
    const dictionary* block = file.findDict("rhd", keyType::LITERAL);
    if (!block)
    {
        return dictionary::null;
    }
    rhdInput::checkKeys(*block, keys);
    return *block;
}

//- Read a choice, and log it
label choose(const dictionary& dict, const word& key, const wordList& choices,
             label fallback = 0)
{
    const label choice = rhdInput::readChoice(dict, key, choices, fallback);
    Info << "    " << key << ' ' << choices[choice] << ';' << nl;
    return choice;
}

bool readSwitch(const dictionary& dict, const word& key, bool fallback)
{
    const wordList choices{"no", "yes", "off", "on", "false", "true"};
    return rhdInput::readChoice(dict, key, choices, fallback) % 2;
}

} // namespace

void rhdScheme::readReconstruction(const dictionary& dict)
{
    // Any but the first choice of these entries is WENO's alone
    const std::pair<word, wordList> options[] = {
        {"variables", {"characteristic", "conserved"}},
        {"projection", {"perCell", "perFace"}},
        {"weights", {"scaleInvariant", "ZhuQiu"}}};
    word needsWeno;
    for (const auto& [key, choices] : options)
    {
        needsWeno =
            rhdInput::readChoice(dict, key, choices, 0) ? key : needsWeno;
    }
    weno =
        choose(dict, "reconstruction", {"hybrid", "WENO"}, !needsWeno.empty());
    if (!weno && !needsWeno.empty())
    {
        FatalIOErrorInFunction(dict)
            << "This choice of '" << needsWeno
            << "' is for reconstruction WENO. "
            << "Choose that, or remove the entry." << exit(FatalIOError);
    }
    const auto second = [&](label i)
    { return weno && choose(dict, options[i].first, options[i].second); };
    const bool conserved = second(0);
    const bool perFace = second(1);
    zhuQiuWeights = second(2);
    projection = conserved ? rhd::Projection::none
                 : perFace ? rhd::Projection::perFace
                           : rhd::Projection::perCell;
}

rhdScheme::rhdScheme(const dictionary& fvSchemes, const dictionary& fvSolution,
                     const rhdGas& gas, scalar extent, bool refined)
    : eos(gas.eos())
{
    const dictionary& dict =
        ourBlock(fvSchemes, {"flux", "order", "reconstruction", "variables",
                             "projection", "weights", "leastSquares", "limiter",
                             "timeIntegration", "lengthScale", "wellBalanced",
                             "faceRule", "shortcuts", "subcycling"});
    flux = rhdFlux::New(dict);
    Info << "Scheme:" << nl << "    flux "
         << dict.getOrDefault<word>("flux", "HLL") << ';' << nl;
    order = 1 + choose(dict, "order", {"1", "2", "3", "4", "5"}, 2);
    readReconstruction(dict);
    weightedFit = !choose(dict, "leastSquares", {"weighted", "unweighted"});
    limited = !choose(dict, "limiter", {"PCP", "none"});
    const bool gauss =
        rhdInput::readChoice(dict, "faceRule", {"mean", "Gauss"}, 0);
    faceMeans = !gauss && order == 3 && !weno;
    shortcuts = readSwitch(dict, "shortcuts", true);
    subcycling = readSwitch(dict, "subcycling", refined);
    wellBalanced = readSwitch(dict, "wellBalanced", true);
    lengthScale = rhdInput::readPositive(dict, "lengthScale", extent);
    Info << "    lengthScale " << lengthScale << ';' << nl;

    const std::vector<rhd::RungeKutta> methods = rhd::rungeKuttaMethods();
    wordList names;
    for (const rhd::RungeKutta& method : methods)
    {
        names.append(method.name);
    }
    integrator = methods[choose(dict, "timeIntegration", names,
                                order > 3 ? names.find("SSPRK54") : order - 1)];

    const dictionary& solution = ourBlock(fvSolution, {"recovery"});
    const auto method = rhd::RecoveryMethod(choose(
        solution, "recovery", {"Newton", "bisection", "fixedPoint", "hybrid"}));
    if (!gas.isIdeal() && method > rhd::RecoveryMethod::bisection)
    {
        FatalIOErrorInFunction(solution)
            << "This 'recovery' holds for equationOfState idealGas only. Use "
            << "Newton or bisection." << exit(FatalIOError);
    }
    eos = rhd::EquationOfState(gas.eos().law(), method);
    Info << endl;
}

} // namespace Foam
