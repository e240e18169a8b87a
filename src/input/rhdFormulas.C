// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdFormulas.H"
#include "input/rhdInput.H"
#include "input/rhdSpelling.H"
#include "input/rhdTable.H"

#include "mathematicalConstants.H"

#include <algorithm>
#include <limits>
#include <sstream>

namespace Foam
{

using rhdFormulaText::Mark;

namespace
{

constexpr int shownDigits = 12;

bool isFunction(const std::string& name)
{
    const std::vector<std::string> all = rhdExpression::functions();
    return std::find(all.begin(), all.end(), name) != all.end();
}

bool isFormula(const token& t)
{
    return t.isNumber() || t.isString() || t.isWord();
}

std::string textOf(const token& t)
{
    if (t.isNumber())
    {
        std::ostringstream text;
        text.precision(std::numeric_limits<scalar>::max_digits10);
        text << t.number();
        return text.str();
    }
    std::string text =
        t.isWord() ? t.wordToken().c_str() : t.stringToken().c_str();
    std::replace_if(
        text.begin(), text.end(),
        [](const char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
    return text;
}

tokenList tokensOf(const dictionary& dict, const word& key)
{
    return dict.found(key) && !dict.isDict(key)
               ? static_cast<const tokenList&>(dict.lookup(key))
               : tokenList();
}

//- The keys of a block, in order; none if it is absent
wordList keysOf(const dictionary& dict, const word& block, const char* example)
{
    if (dict.found(block) && !dict.isDict(block))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << block << "' is not a dictionary. Write it as '"
            << block << " { " << example << " }'." << exit(FatalIOError);
    }
    return dict.found(block) ? dict.subDict(block).toc() : wordList();
}

} // namespace

wordList rhdFormulas::placeAnd(const wordList& others)
{
    wordList names{"x", "y", "z", "t", "r"};
    names.append(others);
    return names;
}

rhdFormulas::rhdFormulas(const wordList& inputs, const scalar c)
    : inputNames_(inputs),
      inputs_(inputs.size(), 0), constants_{{"c", c},
                                            {"pi", constant::mathematical::pi}}
{
}

void rhdFormulas::define(const dictionary& dict)
{
    for (const word& name : keysOf(dict, "tables", "L \"cooling.dat\";"))
    {
        defineTable(dict.subDict("tables"), name);
    }
    for (const word& name : keysOf(dict, "variables", "s \"2*x\";"))
    {
        checkNewName(dict.subDict("variables"), name);
        variables_[name] = add(dict.subDict("variables"), name);
        added_.setSize(added_.size() - 1);
    }
}

void rhdFormulas::defineTable(const dictionary& tables, const word& name)
{
    checkNewName(tables, name);
    const rhdTable table(tables, name, wordList());
    if (table.nColumns() != 2)
    {
        table.stop(0, "does not have two columns. Give a function's argument "
                      "and its value, and no more.");
    }
    std::vector<scalar> given(table.nRows());
    for (label row = 0; row < table.nRows(); ++row)
    {
        given[row] = table.number(row, 0);
    }

    std::vector<scalar> x;
    std::vector<scalar> y;
    for (const label row : table.order(given, "col1"))
    {
        x.push_back(given[row]);
        y.push_back(table.number(row, 1));
    }
    const auto between = x[0] > 0 && *std::min_element(y.begin(), y.end()) >= 0
                             ? rhdCurve::Between::powers
                             : rhdCurve::Between::lines;
    tables_.push_back({name, rhdCurve(x, y, between), {}});
    Info << "Function " << name << ": " << table.extent().c_str() << endl;
}

void rhdFormulas::checkNewName(const dictionary& dict, const word& name) const
{
    if (!rhdFormulaText::isName(name) || knownNames().found(name))
    {
        FatalIOErrorInFunction(dict)
            << "The name '" << name << "' is "
            << (rhdFormulaText::isName(name) ? "taken" : "malformed")
            << ". Choose one of letters, digits and '_' that starts with a "
            << "letter, and is none of: "
            << rhdInput::listed(knownNames()).c_str() << exit(FatalIOError);
    }
}

wordList rhdFormulas::knownNames() const
{
    wordList names;
    const auto append = [&](const std::string& name)
    {
        if (!name.empty())
        {
            names.append(word(name));
        }
    };
    for (const auto& variable : variables_)
    {
        append(variable.first);
    }
    std::for_each(inputNames_.begin(), inputNames_.end(), append);
    for (const auto& fixed : constants_)
    {
        append(fixed.first);
    }
    for (const rhdExpression::Table& table : tables_)
    {
        append(table.name);
    }
    for (const std::string& function : rhdExpression::functions())
    {
        append(function);
    }
    return names;
}

label rhdFormulas::add(const dictionary& dict, const word& key)
{
    tokenList t = tokensOf(dict, key);
    if (t.size() == 3 && t[0].isNumber() && t[1] == token::DIVIDE
        && t[2].isNumber())
    {
        t = tokenList(1, token(rhdInput::readNumber(dict, key)));
    }
    if (t.size() != 1 || !isFormula(t[0]))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is "
            << (dict.found(key) ? "not one formula" : "missing")
            << ". Give a number, or a formula in double quotes, and end it "
            << "with ';', as in '" << key << " \"1 + 2*pi\";'."
            << exit(FatalIOError);
    }
    return addEntry(dict, key, t[0], "entry '" + std::string(key) + "'");
}

std::array<label, 3> rhdFormulas::addVector(const dictionary& dict,
                                            const word& key)
{
    const tokenList t = tokensOf(dict, key);
    if (t.size() != 5 || t[0] != token::BEGIN_LIST
        || !std::all_of(t.begin() + 1, t.end() - 1, isFormula))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is missing or is not a vector. Give "
            << "three numbers or quoted formulas, as in '" << key
            << " (\"0.1*y\" 0 0);'." << exit(FatalIOError);
    }
    std::array<label, 3> components{};
    for (direction d = 0; d < vector::nComponents; ++d)
    {
        components[d] =
            addEntry(dict, key, t[d + 1],
                     std::string("component ") + vector::componentNames[d]
                         + " of entry '" + key.c_str() + "'");
    }
    return components;
}

label rhdFormulas::addEntry(const dictionary& dict, const word& key,
                            const token& given, const std::string& title)
{
    const std::string text = textOf(given);
    if (const auto mistake = compile(text))
    {
        FatalIOErrorInFunction(dict.lookup(key))
            << "In " << title.c_str() << ", at character "
            << label(mistake->position + 1) << ':' << nl << nl << "    "
            << text.c_str() << nl << "    "
            << std::string(mistake->position, ' ').c_str() << '^' << nl
            << mistake->text.c_str() << exit(FatalIOError);
    }
    formulas_.back().title = title;
    formulas_.back().source = dict.name();
    added_.append(label(formulas_.size()) - 1);
    return added_.last();
}

std::optional<Mark> rhdFormulas::compile(const std::string& text)
{
    Formula& formula = formulas_.emplace_back();
    formula.text = text;
    if (auto slip = rhdFormulaText::slip(text))
    {
        return slip;
    }
    for (const Mark& name : rhdFormulaText::names(text))
    {
        if (!bind(formula, name.text))
        {
            const wordList known = knownNames();
            return Mark{"Unknown name '" + name.text + "'."
                            + rhdInput::suggestion(name.text, known)
                            + "\nKnown here: " + rhdInput::listed(known),
                        name.position};
        }
    }
    const rhdInput::withoutTraps held;
    return formula.expression.compile(text);
}

bool rhdFormulas::bind(Formula& formula, const word& name)
{
    if (isFunction(name))
    {
        return true;
    }
    if (const label input = inputNames_.find(name); input >= 0)
    {
        formula.expression.defineVariable(name, inputs_[input]);
        formula.inputs.insert(input);
        return true;
    }
    if (const auto found = variables_.find(name); found != variables_.end())
    {
        Formula& variable = formulas_[found->second];
        formula.expression.defineVariable(name, variable.value);
        formula.inputs.insert(variable.inputs.begin(), variable.inputs.end());
        formula.variables.insert(variable.variables.begin(),
                                 variable.variables.end());
        formula.variables.insert(found->second);
        return true;
    }
    if (const auto found = constants_.find(name); found != constants_.end())
    {
        formula.expression.defineConstant(name, found->second);
        return true;
    }
    for (rhdExpression::Table& table : tables_)
    {
        if (table.name == name)
        {
            formula.expression.defineTable(table);
            return true;
        }
    }
    return false;
}

labelList rhdFormulas::addSwitches()
{
    std::set<label> needed(added_.begin(), added_.end());
    for (const label i : added_)
    {
        needed.insert(formulas_[i].variables.begin(),
                      formulas_[i].variables.end());
    }

    // rho and p often switch at the same place
    std::set<std::string> texts;
    for (const label i : needed)
    {
        for (std::string text : rhdFormulaText::switches(formulas_[i].text))
        {
            text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
            texts.insert(text);
        }
    }

    labelList switches;
    for (const std::string& text : texts)
    {
        if (const auto mistake = compile(text))
        {
            FatalErrorInFunction << "Cannot tell where " << text.c_str()
                                 << " changes sign. " << mistake->text.c_str()
                                 << exit(FatalError);
        }
        switches.append(label(formulas_.size()) - 1);
    }
    return switches;
}

bool rhdFormulas::uses(const label formula, const word& input) const
{
    return formulas_[formula].inputs.count(inputNames_.find(input)) > 0;
}

bool rhdFormulas::uses(const word& input) const
{
    return std::any_of(added_.begin(), added_.end(),
                       [&](const label i) { return uses(i, input); });
}

void rhdFormulas::setPlace(const point& x, const scalar t, const vector& solved)
{
    const std::array<scalar, nPlaceInputs> place{x.x(), x.y(), x.z(), t,
                                                 mag(cmptMultiply(solved, x))};
    std::copy(place.begin(), place.end(), inputs_.begin());
    ++setting_;
}

scalar rhdFormulas::uncheckedValue(const label formula,
                                   const rhdInput::withoutTraps&)
{
    const auto update = [&](Formula& f)
    {
        if (f.setting < setting_)
        {
            f.value = f.expression();
            f.setting = f.inputs.empty() ? UINT64_MAX : setting_;
        }
    };

    // A variable uses only those before it
    Formula& wanted = formulas_[formula];
    for (const label i : wanted.variables)
    {
        update(formulas_[i]);
    }
    update(wanted);
    return wanted.value;
}

scalar rhdFormulas::value(const label formula,
                          const rhdInput::withoutTraps& held)
{
    const scalar result = uncheckedValue(formula, held);
    if (!std::isfinite(result))
    {
        stopAtValue(formula, held);
    }
    return result;
}

void rhdFormulas::stopAtValue(const label formula,
                              const rhdInput::withoutTraps& held)
{
    // Once more from the start, to see which tables it misses
    for (rhdExpression::Table& table : tables_)
    {
        table.missed.reset();
    }
    for (Formula& any : formulas_)
    {
        any.setting = 0;
    }
    const bool undefined = std::isnan(uncheckedValue(formula, held));

    const Formula& f = formulas_[formula];
    std::ostringstream text;
    text.precision(shownDigits);
    text << "In " << f.source << ", " << f.title << " gives "
         << (undefined ? "NaN" : "infinity") << ":\n\n    " << f.text << "\n\n";
    const bool placed =
        inputNames_.find("r") == nPlaceInputs - 1 && inputNames_[0] == "x";
    if (placed)
    {
        text << "at the point (" << inputs_[0] << ' ' << inputs_[1] << ' '
             << inputs_[2] << ")\n";
    }
    for (const label i : f.inputs)
    {
        text << "    " << inputNames_[i].c_str() << " = " << inputs_[i] << '\n';
    }
    for (const label i : f.variables)
    {
        text << "    " << formulas_[i].title << " = " << formulas_[i].value
             << '\n';
    }
    for (const rhdExpression::Table& table : tables_)
    {
        if (table.missed)
        {
            text << "Table '" << table.name << "' runs from "
                 << table.curve.x().front() << " to " << table.curve.x().back()
                 << ", and has no value at " << *table.missed << ".\n";
        }
    }
    FatalErrorInFunction << text.str().c_str()
                         << "Keep it finite there, as with 'a > 0 ? sqrt(a) : "
                         << "0', min or max." << exit(FatalError);
}

} // namespace Foam
