// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/ReconstructionSweep.H"
#include "boundary/rhdBoundaryFace.H"
#include "boundary/rhdPatchConditions.H"
#include "fields/rhdUnits.H"

#include <map>

namespace Foam
{

//- The outer states of the Riemann problems on the boundary
class rhdBoundary
{
public:
    rhdBoundary(rhdPatchConditions& conditions,
                const std::vector<rhdBoundaryFace>& faces,
                const rhdFields& fields, const rhdUnits& units,
                const rhd::Records& records);

    //- Take the prescribed values of a time, and widen the tracers' bounds to
    //  hold them. After a trial, the run may go back to an earlier time.
    void update(scalar t, bool trial, std::vector<rhd::Range>& tracerBounds);

    //- Make the next update take the steady values again, too
    void forget() { started_ = false; }

    //- What was wrong with a prescribed state, if anything. Its place was taken
    //  by the inner state, so that the sweep can end before the run stops.
    const std::string& fault() const { return fault_; }

    //- The outer record at point q of face b, from the inner one and
    //  that of the gas deeper inside
    void outerState(size_t b, size_t q, const double* inner,
                    const double* deeper, double* outer);

    //- Scale the point values of cells in packs [first, last) towards their
    //  averages where gas enters with a free value. Nothing upwind holds such a
    //  cell, and a polynomial in it would grow from rounding.
    void flattenFreeInflow(rhd::ReconstructionSweep& sweep, int first,
                           int last) const;

    //- Set every outer record
    void fill(double* points);

private:
    rhdPatchConditions& conditions_;
    const std::vector<rhdBoundaryFace>& faces_;
    const fvMesh& mesh_;
    rhdGas gas_;
    const rhdUnits& units_;
    rhd::Records records_;
    wordList tracerNames_;
    bool started_ = false;
    scalar time_ = 0;
    std::string fault_;

    //- A point's prescribed values, and the outer state when all of them are
    struct prescription
    {
        rhdPrimitive given;
        bool whole;
        std::array<double, rhd::maxVariables> state;
    };

    //- By cell slot: the cell's faces on which a value is always free
    std::map<label, std::vector<size_t>> freeFaces_;

    std::vector<size_t> firstPoint_;
    std::vector<prescription> prescribed_;
    std::vector<scalar> tracers_;

    void prescribe(size_t b, size_t q, std::vector<rhd::Range>& tracerBounds);
    void checkNozzle(const rhdBoundaryFace& face, size_t q,
                     const prescription& p);
    void reflect(double* state, const vector& n) const;
    void turnCorrection(double* C, bool mirrored, const vector& n) const;
    void report(const rhdBoundaryFace& face, const std::string& fault);
    point placeOfVelocity(const rhdBoundaryFace& face, size_t q) const;
    bool convert(const rhdBoundaryFace& face, size_t q,
                 const rhdPrimitive& state, double* record);
};

} // namespace Foam
