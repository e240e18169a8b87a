// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdRefinementRules.H"
#include "input/rhdAttempt.H"
#include "input/rhdFiles.H"
#include "input/rhdSpelling.H"
#include "models/rhdProperties.H"
#include "profiles/rhdProfileInput.H"
#include "profiles/rhdRegionShapes.H"

#include "Time.H"

namespace Foam
{
namespace
{

//- Halvings that leave a cell's points several digits to differ by
constexpr label deepest = 30;

label readCount(const dictionary& dict, const word& key, label least,
                label most)
{
    const scalar n = rhdInput::readNumber(dict, key);
    if (n < least || n > most || n != std::rint(n))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is " << n << ". Give a whole number from "
            << least << " to " << most << '.' << exit(FatalIOError);
    }
    return label(n);
}

wordList readFields(const dictionary& dict, const fvMesh& mesh)
{
    wordList known({"rho", "p", "U", "lorentzFactor", "D", "E"});
    known.append(rhdProperties::New(mesh).tracers());
    const auto fields = dict.getOrDefault("fields", wordList({"rho", "p"}));
    for (const word& name : fields)
    {
        if (!known.found(name))
        {
            FatalIOErrorInFunction(dict)
                << "Entry 'fields' names '" << name << "'. Choose among "
                << rhdInput::listed(known).c_str() << '.' << exit(FatalIOError);
        }
    }
    return fields;
}

} // namespace

std::optional<rhdRefinementRules> rhdRefinementRules::read(const fvMesh& mesh)
{
    const char* const file = "constant/dynamicMeshDict";
    if (!isFile(mesh.time().globalPath() / file))
    {
        return std::nullopt;
    }
    const dictionary dict = rhdInput::readDictionary(mesh.time(), file, "");
    if (dict.getOrDefault<word>("dynamicFvMesh", "") != "rhdRefinement")
    {
        return std::nullopt;
    }
    rhdInput::checkKeys(dict,
                        {"dynamicFvMesh", "maxRefinement", "fields",
                         "threshold", "maxCells", "refineInterval", "regions"});
    const auto count = [&](const word& key, label fallback)
    { return dict.found(key) ? readCount(dict, key, 1, labelMax) : fallback; };
    const bool varies = dict.found("maxRefinement")
                        && !dict.lookup("maxRefinement").empty()
                        && dict.lookup("maxRefinement")[0].isString();
    rhdRefinementRules rules{
        varies ? deepest : int(readCount(dict, "maxRefinement", 0, deepest)),
        nullptr,
        readFields(dict, mesh),
        rhdInput::readPositive(dict, "threshold", 0.05),
        count("maxCells", labelMax),
        count("refineInterval", 0),
        {}};
    const dictionary& regions = dict.found("regions")
                                    ? rhdInput::readBlock(dict, "regions")
                                    : dictionary::null;
    for (const entry& named : regions)
    {
        const dictionary& given = rhdInput::readBlock(regions, named.keyword());
        rules.regions.push_back(
            {rhdReadShape(given, {"level"}),
             int(readCount(given, "level", 0, rules.maxLevel))});
    }
    if (varies)
    {
        rules.levelInTime = std::make_shared<rhdFormulas>(
            wordList(1, "t"), rhdProperties::New(mesh).gas().c());
        rules.levelInTime->add(dict, "maxRefinement");
        rules.moveTo(mesh.time().value());
    }
    return rules;
}

void rhdRefinementRules::moveTo(scalar time)
{
    if (levelInTime)
    {
        const rhdInput::withoutTraps held;
        levelInTime->set(0, time);
        maxLevel =
            int(min(max(levelInTime->value(0, held), 0.0), scalar(deepest)));
    }
}

int rhdRefinementRules::levelFor(scalar jump, int level) const
{
    // A merge doubles a smooth jump, and must leave it below the threshold
    constexpr scalar afterMerging = 0.8;

    if (jump > threshold)
    {
        return min(level + 1, maxLevel);
    }
    const scalar room = afterMerging * threshold / max(jump, 1e-30);
    return min(max(level - max(std::ilogb(room), 0), 0), maxLevel);
}

} // namespace Foam
