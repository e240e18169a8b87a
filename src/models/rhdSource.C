// SPDX-License-Identifier: GPL-3.0-or-later

#include "models/rhdSource.H"
#include "input/rhdInput.H"

namespace Foam
{

defineTypeNameAndDebug(rhdSource, 0);
defineRunTimeSelectionTable(rhdSource, dictionary);

std::vector<std::unique_ptr<rhd::Source>>
rhdSource::NewAll(const dictionary& properties, const context& in)
{
    std::vector<std::unique_ptr<rhd::Source>> terms;
    if (!properties.found("sources"))
    {
        return terms;
    }
    const dictionary* all = properties.findDict("sources");
    bool blocks = all != nullptr;
    for (const entry& e : all ? *all : dictionary::null)
    {
        blocks = blocks && e.isDict();
    }
    if (!blocks)
    {
        FatalIOErrorInFunction(properties)
            << "Entry 'sources' is not a block of blocks. Write it as "
            << "'sources { name { type ...; } }'." << exit(FatalIOError);
    }
    for (const entry& e : *all)
    {
        const wordList names = dictionaryConstructorTablePtr_->sortedToc();
        const word& type = names[rhdInput::readChoice(e.dict(), "type", names)];
        Info << "Source " << e.keyword().c_str() << ": " << type << endl;
        terms.emplace_back(dictionaryConstructorTablePtr_->cfind(type)
                               .val()(e.dict(), in)
                               .ptr());
    }
    return terms;
}

} // namespace Foam
