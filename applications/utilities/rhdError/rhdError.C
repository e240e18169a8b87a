// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the error norms of a case against the exact solution of its profile

#include "fields/rhdFieldIO.H"
#include "fields/rhdFields.H"
#include "fields/rhdTimeDirectory.H"
#include "input/rhdCase.H"
#include "mesh/rhdMeshChecks.H"
#include "profiles/rhdCellAverager.H"
#include "kernels/simd/cpuCheck.H"

#include "argList.H"
#include "timeSelector.H"
#include "wedgePolyPatch.H"

using namespace Foam;

namespace
{

class Norms
{
public:
    void add(const scalar error, const scalar measure, const bool onBoundary)
    {
        measure_ += measure;
        sum_ += error * measure;
        squares_ += sqr(error) * measure;
        largest_ = max(largest_, error);
        boundary_ = max(boundary_, onBoundary ? error : 0);
    }

    void print(const word& field) const
    {
        const auto total = [](const scalar x)
        { return returnReduce(x, sumOp<scalar>()); };
        const auto most = [](const scalar x)
        { return returnReduce(x, maxOp<scalar>()); };

        const scalar L1 = total(sum_);
        OStringStream line;
        line.precision(std::numeric_limits<scalar>::max_digits10);
        line << field << " L1 " << L1 << " L2 " << Foam::sqrt(total(squares_))
             << " Linf " << most(largest_) << " mean " << L1 / total(measure_)
             << " boundaryLinf " << most(boundary_);
        Info << line.str().c_str() << endl;
    }

private:
    scalar measure_ = 0;
    scalar sum_ = 0;
    scalar squares_ = 0;
    scalar largest_ = 0;
    scalar boundary_ = 0;
};

bitSet boundaryCells(const fvMesh& mesh)
{
    // An empty fvPatch has no faces
    bitSet cells(mesh.nCells());
    for (const fvPatch& patch : mesh.boundary())
    {
        if (!patch.patch().coupled() && !isA<wedgePolyPatch>(patch.patch()))
        {
            cells.set(patch.faceCells());
        }
    }
    return cells;
}

template<class Type>
void writeExact(const rhdFieldIO::volField<Type>& like,
                const Field<Type>& cells)
{
    auto field = rhdFieldIO::create<Type>(like.mesh(), like.name() + "Exact",
                                          like.dimensions(), false);
    field->primitiveFieldRef() = cells;
    for (fvPatchField<Type>& patch : field->boundaryFieldRef())
    {
        patch == patch.patchInternalField();
    }
    field->correctBoundaryConditions();
    rhdTimeDirectory::write(*field);
}

void compare(rhdFields& fields, rhdCellAverager& averager, const bool write)
{
    const label nCells = fields.mesh().nCells();
    const bitSet onBoundary = boundaryCells(fields.mesh());
    scalarField rho(nCells);
    vectorField U(nCells);
    scalarField p(nCells);

    const wordList names{"rho", "U", "p", "D"};
    List<Norms> norms(names.size());
    for (label celli = 0; celli < nCells; ++celli)
    {
        const rhdCellAverage& exact = averager.average(celli);
        rho[celli] = exact.primitive.rho;
        U[celli] = exact.primitive.U;
        p[celli] = exact.primitive.p;

        const rhdPrimitive found = fields.primitive(celli);
        const std::array<scalar, 4> errors{
            mag(found.rho - rho[celli]), mag(found.U - U[celli]),
            mag(found.p - p[celli]),
            mag(fields.conserved(celli).D - exact.conserved.D)};
        const scalar measure = averager.measure();
        forAll(norms, i)
        {
            norms[i].add(errors[i], measure, onBoundary.test(celli));
        }
    }

    forAll(norms, i)
    {
        norms[i].print(names[i]);
    }
    if (write)
    {
        writeExact(fields.rho(), rho);
        writeExact(fields.U(), U);
        writeExact(fields.p(), p);
    }
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Print error norms against the exact solution of the "
                     "profile in system/setRhdFieldsDict");
    argList::addOption("dict", "file", "Take the profile from this file");
    argList::addBoolOption("write", "Write rhoExact, UExact and pExact");
    argList::noFunctionObjects();
    timeSelector::addOptions(false, false);

#include "setRootCase.H"
    autoPtr<Time> time = rhdCase::openTime(args);
    Time& runTime = *time;
    const instantList times = timeSelector::select0(runTime, args);
    autoPtr<fvMesh> opened = rhdCase::openMesh(runTime);
    fvMesh& mesh = *opened;

    const rhdProperties& properties = rhdProperties::New(mesh);
    const autoPtr<rhdProfile> profile = rhdCase::openProfile(args, mesh);

    forAll(times, timei)
    {
        runTime.setTime(times[timei], timei);
        Info << "Time = " << runTime.timeName() << endl;

        // A time folder may hold a mesh of its own
        if (mesh.readUpdate() != polyMesh::UNCHANGED)
        {
            rhdMeshChecks::check(mesh);
        }
        const rhdGeometry geometry(mesh, properties);
        rhdFields fields(mesh, properties);
        rhdCellAverager averager(geometry, *profile, properties.gas(), {},
                                 runTime.value());
        compare(fields, averager, args.found("write"));
        Info << endl;
    }

    Info << "End" << nl << endl;
    return 0;
}
