// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdExpression.H"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace Foam
{
namespace
{

using Unary = double (*)(double);
using Binary = double (*)(double, double);

constexpr std::pair<const char*, Unary> unaries[] = {
    {"sqrt", ::sqrt}, {"exp", ::exp},   {"log", ::log},   {"log10", ::log10},
    {"abs", ::fabs},  {"sin", ::sin},   {"cos", ::cos},   {"tan", ::tan},
    {"asin", ::asin}, {"acos", ::acos}, {"atan", ::atan}, {"sinh", ::sinh},
    {"cosh", ::cosh}, {"tanh", ::tanh}};

constexpr std::pair<const char*, Binary> binaries[] = {{"pow", ::pow},
                                                       {"atan2", ::atan2}};

//- The largest argument, or for a sign of -1 the least. It hides no NaN.
template<int sign>
double extreme(const double* arguments, const int n)
{
    double best = arguments[0];
    for (int i = 1; i < n; ++i)
    {
        if (std::isnan(arguments[i]) || sign * arguments[i] > sign * best)
        {
            best = arguments[i];
        }
    }
    return best;
}

double lookUp(void* data, const double x)
{
    auto& table = *static_cast<rhdExpression::Table*>(data);
    if (table.curve.covers(x))
    {
        return table.curve(x);
    }
    table.missed = x;
    return std::numeric_limits<double>::quiet_NaN();
}

std::string explained(const mu::ParserError& error)
{
    switch (error.GetCode())
    {
    case mu::ecUNEXPECTED_EOF:
    case mu::ecEMPTY_EXPRESSION:
        return "A value is missing at the end.";
    case mu::ecMISSING_PARENS:
        return "A closing bracket is missing.";
    case mu::ecUNEXPECTED_PARENS:
        return "This bracket is out of place. Write a product with '*', "
               "and close only what was opened.";
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_FUN:
        return "An operator is missing. Write a product with '*'.";
    case mu::ecUNASSIGNABLE_TOKEN:
        return "This cannot be read. Write a product with '*', a number "
               "as 1.5e3, and a function's bracket straight after it.";
    case mu::ecMISSING_ELSE_CLAUSE:
    case mu::ecMISPLACED_COLON:
        return "Write a choice as 'condition ? a : b'.";
    case mu::ecTOO_MANY_PARAMS:
        return "'" + error.GetToken() + "' has too many arguments.";
    case mu::ecTOO_FEW_PARAMS:
        return "'" + error.GetToken() + "' has too few arguments.";
    case mu::ecUNEXPECTED_OPERATOR:
        return "A value is missing before this operator.";
    default:
        return error.GetMsg();
    }
}

} // namespace

std::vector<std::string> rhdExpression::functions()
{
    std::vector<std::string> names{"min", "max"};
    for (const auto& function : unaries)
    {
        names.emplace_back(function.first);
    }
    for (const auto& function : binaries)
    {
        names.emplace_back(function.first);
    }
    return names;
}

rhdExpression::rhdExpression() : parser_(std::make_unique<mu::Parser>())
{
    // The library's own functions and constants differ between its versions
    parser_->ClearConst();
    parser_->ClearFun();
    for (const auto& [name, function] : unaries)
    {
        parser_->DefineFun(name, function);
    }
    for (const auto& [name, function] : binaries)
    {
        parser_->DefineFun(name, function);
    }
    parser_->DefineFun("min", extreme<-1>);
    parser_->DefineFun("max", extreme<1>);
}

rhdExpression::~rhdExpression() = default;

void rhdExpression::defineConstant(const std::string& name, const double value)
{
    parser_->DefineConst(name, value);
}

void rhdExpression::defineVariable(const std::string& name, double& value)
{
    parser_->DefineVar(name, &value);
}

void rhdExpression::defineTable(Table& table)
{
    parser_->DefineFunUserData(table.name, lookUp, &table, false);
}

std::optional<rhdFormulaText::Mark>
rhdExpression::compile(const std::string& text)
{
    // The library wants a function's bracket straight after its name. Moving
    // the spaces inside leaves all else in its place.
    std::string closed = text;
    for (const rhdFormulaText::Mark& name : rhdFormulaText::names(text))
    {
        const size_t end = name.position + name.text.size();
        const size_t next = text.find_first_not_of(' ', end);
        if (next != std::string::npos && text[next] == '(')
        {
            std::swap(closed[end], closed[next]);
        }
    }

    // Its optimizer truncates the constant operands of && and || to integers
    parser_->EnableOptimizer(text.find_first_of("&|") == std::string::npos);
    try
    {
        // The first evaluation parses
        parser_->SetExpr(closed);
        (*this)();
    }
    catch (const mu::ParserError& error)
    {
        return rhdFormulaText::Mark{
            explained(error), std::min(size_t(error.GetPos()), text.size())};
    }
    return {};
}

double rhdExpression::operator()() const
{
    return parser_->Eval();
}

} // namespace Foam
