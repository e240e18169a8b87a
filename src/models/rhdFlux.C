// SPDX-License-Identifier: GPL-3.0-or-later

#include "models/rhdFlux.H"
#include "kernels/fluxes/HLLC.H"
#include "kernels/fluxes/LLF.H"
#include "input/rhdInput.H"

namespace Foam
{

defineTypeNameAndDebug(rhdFlux, 0);
defineRunTimeSelectionTable(rhdFlux, dictionary);

namespace
{
const rhdFluxEntry<rhd::HLL> addHLL("HLL");
const rhdFluxEntry<rhd::HLLC> addHLLC("HLLC");
const rhdFluxEntry<rhd::LLF> addLLF("LLF");
} // namespace

autoPtr<rhdFlux> rhdFlux::New(const dictionary& dict)
{
    const wordList names = dictionaryConstructorTablePtr_->sortedToc();
    const word& name =
        names[rhdInput::readChoice(dict, "flux", names, names.find("HLL"))];
    return dictionaryConstructorTablePtr_->cfind(name).val()(dict);
}

} // namespace Foam
