// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input/rhdCurve.H"
#include "input/rhdFormulaText.H"

#include <memory>

namespace mu
{
class Parser;
}

namespace Foam
{

//- One formula, compiled. Only this class knows the parser library.
class rhdExpression
{
public:
    //- A function of one argument, from a file. Beyond its ends it gives NaN.
    struct Table
    {
        std::string name;
        rhdCurve curve;

        //- The last argument that lay beyond the ends
        std::optional<double> missed;
    };

    //- The names of the built-in functions
    static std::vector<std::string> functions();

    rhdExpression();
    rhdExpression(const rhdExpression&) = delete;
    rhdExpression& operator=(const rhdExpression&) = delete;
    ~rhdExpression();

    // What these are given by reference must outlive the expression
    void defineConstant(const std::string& name, double value);
    void defineVariable(const std::string& name, double& value);
    void defineTable(Table& table);

    //- Returns the mistake, if there is one. Traps must be held back.
    std::optional<rhdFormulaText::Mark> compile(const std::string& text);

    //- Traps must be held back
    double operator()() const;

private:
    std::unique_ptr<mu::Parser> parser_;
};

} // namespace Foam
