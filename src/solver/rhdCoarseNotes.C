// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdCoarseNotes.H"
#include "discretisation/rhdReduce.H"

namespace Foam
{

void rhdCoarseNotes::check(const std::vector<rhd::Survey>& found,
                           scalar turnSqr, scalar falseHeat,
                           const rhdDiscretisation& space, scalar time)
{
    constexpr scalar most = 0.5;
    const auto place = [&](rhd::Worst rhd::Survey::*measure, scalar largest)
    {
        constexpr unsigned digits = 6;
        const unsigned before = IOstream::defaultPrecision(digits);
        std::string text;
        for (int level = 0; level < space.nLevels(); ++level)
        {
            if (const rhd::Worst& worst = found[level].*measure;
                worst.value == largest)
            {
                text = space.describe(level, label(worst.slot)) + " at time "
                       + name(time);
            }
        }
        IOstream::defaultPrecision(before);
        return anyMessage(text);
    };
    if (turnSqr > 1 && !std::exchange(turnNoted_, true))
    {
        const std::string cell = place(&rhd::Survey::turnSqr, turnSqr);
        Info << "Note: the mesh is too coarse for the "
             << "flow in " << cell.c_str() << ". The velocity turns by more "
             << "than 1/W across the cell, so its average has too low a W and "
             << "too high a p. Refine across the flow, until a cell spans an "
             << "angle well below 1/W. If the flow is radial, set "
             << "'radialAbout' in constant/rhdProperties instead" << endl;
    }
    if (falseHeat > most && !std::exchange(heatNoted_, true))
    {
        const std::string cell = place(&rhd::Survey::falseHeat, falseHeat);
        Info << "Note: the mesh is too coarse for the "
             << "heat in " << cell.c_str() << ". Most of it is the spread of "
             << "the velocity, averaged, so p is too high there. If p matters, "
             << "refine until the velocity changes by less than the sound "
             << "speed across a cell" << endl;
    }
}

} // namespace Foam
