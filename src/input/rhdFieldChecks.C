// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdFieldChecks.H"
#include "input/rhdSpelling.H"

#include "IFstream.H"
#include "polyMesh.H"
#include "stringOps.H"

#include <algorithm>
#include <sstream>

namespace Foam::rhdFieldChecks
{
namespace
{

//- Whether the tokens after the first are one number, or several in brackets
bool isOneValue(const tokenList& t, label nComponents)
{
    const label first = nComponents > 1 ? 2 : 1;
    return t.size() == nComponents + 2 * first - 1
           && std::all_of(t.begin() + first, t.begin() + first + nComponents,
                          [](const token& x) { return x.isNumber(); });
}

//- OpenFOAM reads `uniform 1,5` and `uniform 1/2` as 1
void checkValues(const dictionary& dict, const word& key, label size,
                 label nComponents, const std::string& owner)
{
    if (!dict.found(key) || dict.isDict(key))
    {
        return;
    }
    const bool cells = key == "internalField";
    const tokenList& t = dict.lookup(key);
    const word form = !t.empty() && t[0].isWord() ? t[0].wordToken() : "";
    if (form == "nonuniform")
    {
        const label n = t.size() == 2 && t[1].isCompound()
                            ? t[1].compoundToken().size()
                            : size;
        if (n != size)
        {
            FatalIOErrorInFunction(dict)
                << "Entry '" << key << "' has " << n << " values, but "
                << owner.c_str() << " has " << size
                << (cells ? " cells" : " faces")
                << ". If the mesh has changed, start from a uniform value and "
                << "set the field again, or use mapFields."
                << exit(FatalIOError);
        }
    }
    else if (form != "uniform" || !isOneValue(t, nComponents))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "'" << (cells ? "" : " of " + owner).c_str()
            << " is not a "
            << (nComponents > 1 ? "vector of finite numbers" : "finite number")
            << ". Write it as '" << key << " uniform "
            << (nComponents > 1 ? "(0.5 0 0)" : "0.5") << ";', with a decimal "
            << "point and without units; a fraction is #eval{1/3}."
            << exit(FatalIOError);
    }
}

//- The entry of a patch: by name, else by its last group, else by pattern
const dictionary* entryOf(const dictionary& boundary, const polyPatch& patch)
{
    if (const dictionary* named =
            boundary.findDict(patch.name(), keyType::LITERAL))
    {
        return named;
    }
    const dictionary* grouped = nullptr;
    for (const entry& e : boundary)
    {
        if (e.isDict() && patch.inGroups().found(e.keyword()))
        {
            grouped = &e.dict();
        }
    }
    return grouped || patch.type() == "empty"
               ? grouped
               : boundary.findDict(patch.name(), keyType::REGEX);
}

void checkPatch(const dictionary& boundary, const polyPatch& patch,
                label nComponents, const wordList& patchTypes)
{
    const dictionary* dict = entryOf(boundary, patch);
    const wordList constraints(
        {"cyclic", "empty", "symmetry", "symmetryPlane", "wedge"});
    const bool constrained = constraints.found(patch.type());
    if (!dict && patch.type() != "empty")
    {
        FatalIOErrorInFunction(boundary)
            << "Patch " << patch.name() << " has no entry in 'boundaryField'. "
            << "Add one, such as '" << patch.name() << " { type "
            << (constrained ? patch.type() : "zeroGradient") << "; }'."
            << exit(FatalIOError);
    }
    if (!dict)
    {
        return;
    }
    const word type = dict->get<word>("type");
    if (!patchTypes.found(type))
    {
        FatalIOErrorInFunction(*dict)
            << "Patch " << patch.name() << " has the unknown type '" << type
            << "'." << rhdInput::suggestion(type, patchTypes).c_str() << nl
            << "The usual types are fixedValue, uniformFixedValue, "
            << "zeroGradient, inletOutlet, slip and rhdProfile."
            << exit(FatalIOError);
    }
    if (constrained || constraints.found(type))
    {
        if (type != patch.type() && !dict->found("patchType"))
        {
            FatalIOErrorInFunction(*dict)
                << "Patch " << patch.name() << " has type " << type
                << " here, but " << patch.type() << " in "
                << "constant/polyMesh/boundary. Give both the same type."
                << exit(FatalIOError);
        }
        return;
    }

    // Any type may carry a value that it never reads
    const std::string owner = "patch " + patch.name();
    if (type == "fixedValue" && !dict->found("value"))
    {
        FatalIOErrorInFunction(*dict)
            << "Patch " << patch.name() << " is fixedValue, but has no entry "
            << "'value'. Add 'value uniform <value>;'." << exit(FatalIOError);
    }
    if (type == "fixedValue" || type == "inletOutlet")
    {
        checkValues(*dict, type == "fixedValue" ? "value" : "inletValue",
                    patch.size(), nComponents, owner);
    }
    const entry* function = dict->findEntry("uniformValue");
    if (function && function->isStream())
    {
        const tokenList& t = function->stream();
        if (t.found(token(token::COMMA)) || t.found(token(token::DIVIDE)))
        {
            FatalIOErrorInFunction(*dict)
                << "Entry 'uniformValue' of " << owner.c_str() << " holds a "
                << "comma or a slash. Write numbers with a decimal point; a "
                << "fraction is #eval{1/3}." << exit(FatalIOError);
        }
    }
}

} // namespace

void check(const dictionary& field, const polyMesh& mesh, direction nComponents,
           const wordList& patchTypes)
{
    checkValues(field, "internalField", mesh.nCells(), nComponents, "the mesh");
    const dictionary& boundary = field.subDict("boundaryField");
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        // decomposePar writes the entries between ranks
        if (!patch.coupled() || patch.type() == "cyclic")
        {
            checkPatch(boundary, patch, nComponents, patchTypes);
        }
    }
}

std::string nonNumber(const fileName& path)
{
    IFstream file(path);
    std::istream& text = file.stdStream();
    for (std::string w; text >> w && w != "internalField";)
    {
    }
    std::string list;
    std::getline(text, list, ';');

    // The cells are the items at depth 1: numbers, or vectors in brackets
    label depth = 0;
    label cell = -1;
    std::string item;
    for (const char c : list)
    {
        if (c != '(' && c != ')' && !isspace(static_cast<unsigned char>(c)))
        {
            cell += depth == 1 && item.empty();
            item += c;
            continue;
        }
        const std::string bare = stringOps::lower(
            item.substr(std::min(item.find_first_not_of("+-"), item.size())));
        if (list.rfind("List<", 64) != std::string::npos && depth > 0
            && (bare == "nan" || bare == "inf"))
        {
            return "In entry 'internalField', cell " + std::to_string(cell)
                   + " holds " + item + ". Give it a finite value.";
        }
        item.clear();
        cell += c == '(' && depth == 1;
        depth += label(c == '(') - label(c == ')');
    }
    return {};
}

} // namespace Foam::rhdFieldChecks
