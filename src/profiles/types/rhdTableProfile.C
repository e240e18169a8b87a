// SPDX-License-Identifier: GPL-3.0-or-later
// A flow of one dimension from a file, such as a star from another code:
//
//     type       table;
//     file       "star.csv";
//     coordinate radius;
//     centre     (0 0 0);
//     columns    { rho "10^logRho"; }   // optional
//     rows       outerEdges;            // optional
//     outside    { type uniform; ... }  // optional

#include "profiles/rhdProfile.H"

#include "profiles/rhdCoordinate.H"
#include "profiles/rhdProfileInput.H"
#include "profiles/rhdTableColumns.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

using namespace rhdInput;

class rhdTableProfile : public rhdProfile
{
public:
    TypeName("table");

    rhdTableProfile(const dictionary& dict, const rhdGas& gas,
                    const wordList& tracers)
        : coordinate_(
            rhdCoordinate::read(dict, {"type", "file", "columns", "variables",
                                       "tables", "rows", "outside"})),
          shells_(readChoice(dict, "rows", {"points", "outerEdges"}, 0) == 1),
          c_(gas.c())
    {
        rhdTableColumns columns(dict, c_, tracers);
        readCurves(columns, tracers);
        checkRows(columns.table(), gas);
        source_ = columns.table().extent();
        Info << "Table: " << source_.c_str() << nl << "    "
             << columns.origins().c_str() << nl << "    r from " << innermost()
             << " to " << outermost() << endl;

        if (dict.found("outside"))
        {
            outside_ = New(readBlock(dict, "outside"), gas, tracers);
        }
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        const scalar r = coordinate_(x);
        if (beyond(r))
        {
            return outside(x).state(x, t);
        }
        const scalar share =
            coordinate_.straight() || r >= innermost() ? 1 : r / innermost();
        return {rho_(r), share * speed(velocity_(r)) * coordinate_.direction(x),
                p_(r)};
    }

    scalar tracer(const word& name, const point& x,
                  const scalar t) const override
    {
        const scalar r = coordinate_(x);
        if (beyond(r))
        {
            return outside(x).tracer(name, x, t);
        }
        const auto curve = tracers_.find(name);
        return curve == tracers_.end() ? 0 : curve->second(r);
    }

    bool steady() const override { return !outside_ || outside_->steady(); }

    List<rhdFront> fronts(const scalar t) const override
    {
        List<rhdFront> all = outside_ ? outside_->fronts(t) : List<rhdFront>();
        for (const scalar r : breaks())
        {
            all.append(coordinate_.fronts(r));
        }
        return all;
    }

    bool uniformAround(const point& x, const scalar t) const override
    {
        return outside_ && beyond(coordinate_(x))
               && outside_->uniformAround(x, t);
    }

    void setDirections(const vector& solved) override
    {
        coordinate_.setDirections(solved);
        if (outside_)
        {
            outside_->setDirections(solved);
        }
    }

private:
    using Between = rhdCurve::Between;

    void readCurves(rhdTableColumns& columns, const wordList& tracers)
    {
        const std::vector<scalar> given = columns.values("r");
        rows_ = columns.table().order(given, "r");
        const auto ordered = [&](const std::vector<scalar>& values)
        {
            std::vector<scalar> result(values.size());
            forAll(rows_, i)
            {
                result[i] = values[rows_[i]];
            }
            return result;
        };
        const std::vector<scalar> r = ordered(given);
        const auto curve = [&](const word& name, const Between between)
        { return rhdCurve(r, ordered(columns.values(name)), between); };

        // Along a line that passes 0, that place is like any other
        const Between positive = shells_ ? Between::steps
                                 : coordinate_.straight() && r[0] <= 0
                                     ? Between::lines
                                     : Between::powers;
        rho_ = curve("rho", positive);
        p_ = curve("p", positive);
        velocity_ = curve(columns.velocity(), Between::lines);
        fourVelocity_ = columns.velocity() != "U";
        for (const word& name : tracers)
        {
            tracers_[name] =
                curve(name, shells_ ? Between::steps : Between::lines);
        }
    }

    void checkRows(const rhdTable& table, const rhdGas& gas) const
    {
        if (innermost() < 0 && (shells_ || !coordinate_.straight()))
        {
            table.stop(rows_[0], "has a negative r. A radius starts at 0, and "
                                 "so does the first shell of 'outerEdges'.");
        }
        forAll(rows_, i)
        {
            const vector U(speed(velocity_.y()[i]), 0, 0);
            const std::string fault = gas.fault({rho_.y()[i], U, p_.y()[i]});
            if (!fault.empty())
            {
                table.stop(rows_[i], "has no physical state: " + fault);
            }
        }
    }

    scalar innermost() const { return rho_.x().front(); }

    scalar outermost() const { return rho_.x().back(); }

    // Where the table's flow begins
    scalar start() const
    {
        return coordinate_.straight() && !shells_ ? innermost() : 0;
    }

    scalar speed(const scalar given) const
    {
        return fourVelocity_ ? threeVelocity({given, 0, 0}, c_).x() : given;
    }

    // With nothing outside, a mesh may end where the table does, to rounding
    bool beyond(const scalar r) const
    {
        return (r < start() || r > outermost())
               && (outside_ || !rho_.covers(r));
    }

    const rhdProfile& outside(const point& x) const
    {
        if (!outside_)
        {
            FatalErrorInFunction
                << "The mesh reaches beyond the table: the point " << x
                << " has r = " << coordinate_(x) << ", but " << source_.c_str()
                << " cover " << start() << " to " << outermost() << '.' << nl
                << "Check the units, or add a profile for the rest, as in "
                << "'outside { type uniform; state { ... } }'."
                << exit(FatalError);
        }
        return *outside_;
    }

    // The largest change from row i to the next: relative in rho and p
    scalar change(const size_t i) const
    {
        const auto step = [i](const rhdCurve& f)
        { return mag(f.y()[i + 1] - f.y()[i]); };
        const auto relative = [&](const rhdCurve& f)
        { return step(f) / max(f.y()[i], f.y()[i + 1]); };

        scalar most = max(relative(rho_), relative(p_));
        most = max(most, step(velocity_) / c_);
        for (const auto& named : tracers_)
        {
            most = max(most, step(named.second));
        }
        return most;
    }

    // The values of r at which cells are cut: the ends, and the strongest
    // jumps. On a 1D mesh a cut is cheap, and so the kinks count too.
    std::set<scalar> breaks() const
    {
        constexpr std::array<size_t, 4> mostByDimension{0, 4096, 128, 8};
        const label nDim = coordinate_.nDirections();
        const std::vector<scalar>& r = rho_.x();

        // Ranked by their negative strength
        std::set<std::pair<scalar, scalar>> found;
        for (size_t i = 0; i + 1 < r.size(); ++i)
        {
            const scalar jump = shells_ || r[i] == r[i + 1] ? change(i) : 0;
            if (jump > 0 || nDim == 1)
            {
                found.emplace(-jump, r[i]);
            }
        }
        std::set<scalar> kept;
        for (const auto& ranked : found)
        {
            if (kept.size() < mostByDimension[nDim])
            {
                kept.insert(ranked.second);
            }
        }
        kept.insert({start(), outermost()});
        return kept;
    }

    rhdCoordinate coordinate_;

    // Whether each row is a shell, with r and the velocity at its outer edge
    bool shells_;
    scalar c_;
    std::string source_;

    // The table's rows, by increasing r
    labelList rows_;
    rhdCurve rho_;
    rhdCurve p_;
    rhdCurve velocity_;
    bool fourVelocity_ = false;
    std::map<std::string, rhdCurve> tracers_;

    autoPtr<rhdProfile> outside_;
};

defineTypeNameAndDebug(rhdTableProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdTableProfile, dictionary);

} // namespace Foam
