// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input/rhdAttempt.H"
#include "input/rhdExpression.H"

#include "dictionary.H"
#include "point.H"
#include "wordList.H"

#include <array>
#include <deque>
#include <map>
#include <set>

namespace Foam
{

//- Formulas of the same inputs, with the `variables` and `tables` beside them.
//
//      rhdFormulas formulas(rhdFormulas::placeAnd({"rho"}), c);
//      formulas.define(dict);
//      const label rate = formulas.add(dict, "rate");
//
//      const rhdInput::withoutTraps held;
//      formulas.setPlace(x, t, solved);
//      formulas.set(rhdFormulas::nPlaceInputs, rho);
//      formulas.value(rate, held);
//
//  A variable is computed at most once for each setting of the inputs, and only
//  if a formula needs it. Formulas also know the constants c and pi.
class rhdFormulas
{
public:
    //- x, y, z, t and r
    static constexpr label nPlaceInputs = 5;

    //- Those five names, followed by these
    static wordList placeAnd(const wordList& others = wordList());

    //- An input may be nameless. It hides a constant of its name.
    rhdFormulas(const wordList& inputs, scalar c);

    rhdFormulas(const rhdFormulas&) = delete;
    rhdFormulas& operator=(const rhdFormulas&) = delete;

    //- Read the blocks `tables` and `variables`, if there are any. Collective.
    void define(const dictionary& dict);

    //- Compile an entry, a quoted formula or a number, and return its index
    label add(const dictionary& dict, const word& key);

    //- The same for three of them in brackets
    std::array<label, 3> addVector(const dictionary& dict, const word& key);

    //- Add formulas that change sign where those so far may jump or bend
    labelList addSwitches();

    //- Whether a formula depends on an input, itself or through variables
    bool uses(label formula, const word& input) const;

    //- Whether any of the added formulas does
    bool uses(const word& input) const;

    void set(const label input, const scalar value)
    {
        inputs_[input] = value;
        ++setting_;
    }

    //- Set the inputs of placeAnd. `solved` is 1 along the directions that
    //  count for r, and 0 along the others.
    void setPlace(const point& x, scalar t, const vector& solved);

    //- Stops, naming the entry and its inputs, unless the value is finite.
    //  Holding traps back costs more than most formulas: do it once for many.
    scalar value(label formula, const rhdInput::withoutTraps& held);

    //- The value, even if it is NaN or infinite
    scalar uncheckedValue(label formula, const rhdInput::withoutTraps&);

private:
    struct Formula
    {
        //- For messages: "entry 'rho'", and the dictionary that has it
        std::string title;
        std::string source;
        std::string text;

        rhdExpression expression;

        //- All that it depends on, itself or through variables
        std::set<label> inputs;
        std::set<label> variables;

        //- Its last value, and the setting of the inputs that gave it
        scalar value = 0;
        uint64_t setting = 0;
    };

    void defineTable(const dictionary& tables, const word& name);
    void checkNewName(const dictionary& dict, const word& name) const;
    wordList knownNames() const;

    label addEntry(const dictionary& dict, const word& key, const token& given,
                   const std::string& title);

    //- Append a formula, and return its mistake if it has one
    std::optional<rhdFormulaText::Mark> compile(const std::string& text);

    //- Tell the formula what a name means. False if nothing.
    bool bind(Formula& formula, const word& name);

    void stopAtValue(label formula, const rhdInput::withoutTraps& held);

    wordList inputNames_;
    std::vector<scalar> inputs_;
    uint64_t setting_ = 1;
    std::map<std::string, scalar> constants_;

    // Expressions point into these, so their members must not move
    std::deque<rhdExpression::Table> tables_;
    std::deque<Formula> formulas_;

    //- Indices of formulas_
    std::map<std::string, label> variables_;
    labelList added_;
};

} // namespace Foam
