// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdMemory.H"
#include "kernels/sources/PlaceLayout.H"
#include "mesh/rhdCellFit.H"

#include "OSspecific.H"

#include <fstream>

#include <sys/resource.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace Foam::rhdMemory
{
namespace
{

constexpr scalar unlimited = 1e30;

//- The number after `key` in a file of the kernel's, or `otherwise`
scalar numberIn(const std::string& path, const std::string& key,
                scalar otherwise)
{
    std::ifstream file(path);
    std::string text;
    while (!key.empty() && file >> text && text != key)
    {
    }
    scalar value = 0;
    return file >> value ? value : otherwise;
}

scalar ranksOnThisMachine()
{
    for (const char* name : {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"})
    {
        label n = 0;
        if (Pstream::parRun() && read(getEnv(name), n) && n > 0)
        {
            return n;
        }
    }
    return 1;
}

//- The room left in the tightest control group around this process. A
//  container sets its limit at the top, and a batch system further down.
scalar roomInControlGroups()
{
    std::ifstream file("/proc/self/cgroup");
    std::string group;
    for (std::string line; std::getline(file, line);)
    {
        group = line.rfind("0::", 0) == 0 ? line.substr(3) : group;
    }
    for (scalar room = unlimited;; group.erase(group.rfind('/')))
    {
        const std::string folder = "/sys/fs/cgroup" + group;
        room = min(room, numberIn(folder + "/memory.max", "", unlimited)
                             - numberIn(folder + "/memory.stat", "anon", 0));
        if (group.find('/') == std::string::npos)
        {
            return room;
        }
    }
}

//- What this rank can still get from the machine, its control groups and ulimit
scalar available()
{
    const scalar machine =
        1024
        * (numberIn("/proc/meminfo", "MemAvailable:", unlimited)
           + numberIn("/proc/meminfo", "SwapFree:", 0));
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &limit);
    const scalar process = scalar(limit.rlim_cur)
                           - 1024 * numberIn("/proc/self/status", "VmSize:", 0);
    return min(min(machine, roomInControlGroups()) / ranksOnThisMachine(),
               process);
}

} // namespace

scalar estimate(const rhdGeometry& geometry, const rhdScheme& scheme,
                const rhd::Records& records)
{
    const label nCells = geometry.mesh().nCells();
    const label nDim = records.nDim;

    // Faces and points per cell, from a sample
    scalar nFaces = 0, nPoints = 0, nSampled = 0;
    rhdShape shape;
    std::vector<rhdSurfacePoint> rule;
    for (label celli = 0; celli < nCells; celli += 1 + nCells / 199, ++nSampled)
    {
        geometry.shape(celli, shape);
        for (const rhdFacet& facet : shape.facets)
        {
            geometry.facetRule(facet, scheme.degree(), rule);
            nFaces += 1;
            nPoints += scalar(rule.size());
        }
    }
    nFaces /= max(nSampled, 1.0);
    nPoints /= max(nSampled, 1.0);

    // In doubles; an offset is half of one. Ties widen stencils by a fifth.
    const auto stencil = [&](label degree)
    {
        return 1.2 * rhdCellFit::nMembers(nDim, degree)
               * (rhd::nCoefficients(nDim, degree) + 0.5);
    };
    const label degree = scheme.degree();
    const scalar sectors = nFaces * (1 + min(nFaces, 9.0)) * (nDim + 0.5);
    const bool simplices = nFaces < 2 * nDim;
    const scalar probes =
        nFaces * (simplices ? nDim : 1) * (rhd::nCoefficients(nDim, 2) + 0.5);
    const scalar stencils = stencil(scheme.fitDegree())
                            + (degree > 0 && degree != 2 ? stencil(2) : 0)
                            + (degree == 0   ? 0
                               : scheme.weno ? sectors
                                             : probes);
    const scalar points = nPoints * (1.5 * nDim + 2) + 3 * nFaces;
    const scalar states =
        scalar(records.stateStride())
        * (scalar(scheme.integrator.stages.size()) + 1 + nFaces / 2);
    const scalar graph = 3 * rhd::nCoefficients(nDim, max(degree, 2)) + 20;
    const scalar inside =
        records.sourcePoints
            ? nPoints / 2 * (rhd::PlaceLayout(records).size() + nDim + 2)
            : 0;
    return sizeof(double) * (stencils + points + states + graph + inside)
           * nCells;
}

void require(scalar bytes)
{
    constexpr scalar MB = 1e6;
    Info << "Memory needed beyond the mesh and fields: about "
         << label(std::ceil(returnReduce(bytes, sumOp<scalar>()) / MB)) << " MB"
         << endl;
    const scalar room = available();
    if (bytes > room)
    {
        FatalErrorInFunction
            << "This process needs about " << label(bytes / MB)
            << " MB more memory, and can get " << label(max(room, 0.0) / MB)
            << " MB. Lower 'order' in system/fvSchemes, use a coarser mesh, or "
            << "spread the case over more machines." << exit(FatalError);
    }
}

void keepHeapSmall()
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 1 << 21);
    mallopt(M_TRIM_THRESHOLD, 1 << 24);
#endif
}

} // namespace Foam::rhdMemory
