// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdEditNotice.H"

#include "Time.H"

#include <utility>

namespace Foam
{

rhdEditNotice::rhdEditNotice(const Time& time)
    : regIOobject(IOobject("rhdEditNotice", time.constant(), time))
{
    for (const char* file : {"constant/rhdProperties", "system/fvSchemes",
                             "system/fvSolution", "system/setRhdFieldsDict"})
    {
        if (Pstream::master())
        {
            files_.push_back(
                {file, highResLastModified(time.globalPath() / file)});
        }
    }
}

bool rhdEditNotice::modified() const
{
    for (watched& w : files_)
    {
        const double now = highResLastModified(time().globalPath() / w.file);
        if (std::exchange(w.stamp, now) != now)
        {
            Info << "Note: " << w.file.c_str() << " has been edited. rhdFoam's "
                 << "entries in it take effect at the next start: set 'stopAt "
                 << "writeNow;' in system/controlDict, then restart" << endl;
        }
    }
    return false;
}

} // namespace Foam
