// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdLeafMesh.H"

#include "mapPolyMesh.H"

#include <algorithm>

namespace Foam
{

constexpr label noNode = rhdForest::none;

rhdLeafMesh::rhdLeafMesh(rhdForest& forest, labelList& wholeFaces)
    : forest_(forest), wholeFaces_(wholeFaces),
      onPatch_(forest.base().starts.size() - 1)
{
    wholeFaces.resize(forest.base().faces.size(), noNode);
    numberCells();
    forAll(forest.base().faces, facei)
    {
        addBaseFace(facei);
    }
    forest.forEachNode(
        [&](label i)
        {
            for (int s = 0; forest[i].leaf() && s < rhdElement::mostSides; ++s)
            {
                addSide(i, s);
            }
        });
    assemble();
}

void rhdLeafMesh::numberCells()
{
    label nCells = 0;
    std::vector<bool> used(forest_.points().size(), false);
    forest_.forEachNode(
        [&](label i)
        {
            rhdForest::node& node = forest_[i];
            node.cell = node.leaf() ? nCells++ : noNode;
            for (int k = 0; node.element && k < node.element->n; ++k)
            {
                used[node.element->points[k]] = true;
                used[node.element->points[4 + k]] = true;
            }
        });
    forest_.points().keep(used);
}

//- A face with the points that other cells have put on its edges
template<class Loop>
face rhdLeafMesh::outline(const Loop& corners)
{
    path_.clear();
    for (const label* at = corners.begin(); at != corners.end(); ++at)
    {
        forest_.points().walk(
            *at, at + 1 == corners.end() ? *corners.begin() : at[1], path_);
    }
    return face(static_cast<const labelUList&>(path_));
}

void rhdLeafMesh::addInternal(label from, label to, face points)
{
    if (from > to)
    {
        points.flip();
    }
    internal_.push_back(
        {min(from, to), max(from, to), std::move(points), nullptr});
}

//- Partners have the same place in their patches, and start at the same point
void rhdLeafMesh::addCyclicPair(label i, int s)
{
    rhdForest::side& own = forest_[i].sides[s];
    rhdForest::side& other = forest_[own.across].sides[own.acrossSide];
    face first = outline(forest_[i].element->side(s));
    face second = outline(forest_[own.across].element->side(own.acrossSide));
    const point start = forest_.carry(i, s, forest_.points().at(first[0]));
    const auto nearer = [&](label a, label b)
    {
        return magSqr(forest_.points().at(a) - start)
               < magSqr(forest_.points().at(b) - start);
    };
    std::rotate(second.begin(),
                std::min_element(second.begin(), second.end(), nearer),
                second.end());
    onPatch_[forest_.base().patchOf(own.baseFace)].push_back(
        {forest_[i].cell, noNode, std::move(first), &own.meshFace});
    onPatch_[forest_.base().patchOf(other.baseFace)].push_back(
        {forest_[own.across].cell, noNode, std::move(second), &other.meshFace});
}

//- Of two cells, the finer gives the face, or else the first
void rhdLeafMesh::addSide(label i, int s)
{
    rhdForest::node& node = forest_[i];
    rhdForest::side& own = node.sides[s];
    if (!own.exists)
    {
        return;
    }
    const label other = forest_.behind(i, s);
    if (const label partner = forest_.partnerOf(own.baseFace);
        partner != noNode)
    {
        if (own.baseFace < partner && forest_[other].element)
        {
            addCyclicPair(i, s);
        }
    }
    else if (other == noNode)
    {
        onPatch_[forest_.base().patchOf(own.baseFace)].push_back(
            {node.cell, noNode, outline(node.element->side(s)), &own.meshFace});
    }
    else if (forest_[other].leaf()
             && (own.across == noNode || !forest_[other].element
                 || node.cell < forest_[other].cell))
    {
        addInternal(node.cell, forest_[other].cell,
                    outline(node.element->side(s)));
    }
}

//- Add it if no element gives it
void rhdLeafMesh::addBaseFace(label facei)
{
    const rhdMeshLists& base = forest_.base();
    const rhdForest::node& owner = forest_[base.owner[facei]];
    if (facei < base.neighbour.size())
    {
        const rhdForest::node& other = forest_[base.neighbour[facei]];
        if (!owner.element && !other.element)
        {
            addInternal(owner.cell, other.cell, outline(base.faces[facei]));
        }
        return;
    }
    const label partner = forest_.partnerOf(facei);
    if (!owner.element
        || (partner != noNode && !forest_[base.owner[partner]].element))
    {
        onPatch_[base.patchOf(facei)].push_back({owner.cell, noNode,
                                                 outline(base.faces[facei]),
                                                 &wholeFaces_[facei]});
    }
}

void rhdLeafMesh::assemble()
{
    std::stable_sort(internal_.begin(), internal_.end(),
                     [](const pending& a, const pending& b) {
                         return std::pair(a.owner, a.neighbour)
                                < std::pair(b.owner, b.neighbour);
                     });
    lists_.starts = {label(internal_.size())};
    for (const std::vector<pending>& faces : onPatch_)
    {
        lists_.starts.append(lists_.starts.last() + label(faces.size()));
    }
    lists_.faces.resize(lists_.starts.last());
    lists_.owner.resize(lists_.starts.last());
    lists_.neighbour.resize(lists_.starts.first());
    faceMap_.resize(lists_.starts.last(), noNode);

    labelList numberOf(forest_.points().size(), noNode);
    DynamicList<point> points;
    label facei = 0;
    const auto add = [&](pending& f)
    {
        for (label& pointi : f.points)
        {
            if (numberOf[pointi] == noNode)
            {
                numberOf[pointi] = points.size();
                points.append(forest_.points().at(pointi));
            }
            pointi = numberOf[pointi];
        }
        lists_.faces[facei].transfer(f.points);
        lists_.owner[facei] = f.owner;
        (f.meshFace ? faceMap_ : lists_.neighbour)[facei] =
            f.meshFace ? std::exchange(*f.meshFace, facei) : f.neighbour;
        ++facei;
    };
    std::for_each(internal_.begin(), internal_.end(), add);
    for (std::vector<pending>& faces : onPatch_)
    {
        std::for_each(faces.begin(), faces.end(), add);
    }
    lists_.points.transfer(points);
    internal_ = {};
    onPatch_ = {};
}

void rhdLeafMesh::install(fvMesh& mesh, const labelList& cellMap)
{
    const label nPoints = mesh.nPoints(), nFaces = mesh.nFaces(),
                nCells = mesh.nCells();
    const labelList oldStarts = mesh.boundaryMesh().patchStarts();
    labelList sizes(oldStarts.size());
    forAll(sizes, patchi)
    {
        sizes[patchi] = lists_.starts[patchi + 1] - lists_.starts[patchi];
    }
    const label nNewPoints = lists_.points.size();
    mesh.clearOut();
    mesh.resetPrimitives(autoPtr<pointField>::New(std::move(lists_.points)),
                         autoPtr<faceList>::New(std::move(lists_.faces)),
                         autoPtr<labelList>::New(std::move(lists_.owner)),
                         autoPtr<labelList>::New(std::move(lists_.neighbour)),
                         sizes, SubList<label>(lists_.starts, sizes.size()));
    const List<objectMap> no;
    const labelListList noZones;
    const mapPolyMesh map(
        mesh, nPoints, nFaces, nCells, labelList(nNewPoints, noNode), no,
        faceMap_, no, no, no, cellMap, no, no, no, no,
        labelList(nPoints, noNode), labelList(nFaces, noNode),
        labelList(nCells, noNode), labelHashSet(), labelListList(sizes.size()),
        noZones, noZones, noZones, noZones, pointField(), oldStarts,
        labelList(sizes.size(), 0), autoPtr<scalarField>());
    mesh.topoChanging(true);
    mesh.updateMesh(map);
}

} // namespace Foam
