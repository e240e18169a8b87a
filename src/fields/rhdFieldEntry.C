// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdFieldEntry.H"

#include <map>

namespace Foam
{

label rhdComponentsOf(const entry& given)
{
    if (!given.isStream() || given.stream().size() < 2)
    {
        return 0;
    }
    const tokenList& tokens = given.stream();
    const word kind = tokens[0].isWord() ? tokens[0].wordToken() : word::null;
    if (kind == "uniform")
    {
        // The kind, and brackets round all but a scalar
        return max(tokens.size() - 3, 1);
    }
    if (kind != "nonuniform" || !tokens[1].isCompound())
    {
        return 0;
    }
    const std::map<std::string, label> sizes{{"List<scalar>", 1},
                                             {"List<vector>", 3},
                                             {"List<symmTensor>", 6},
                                             {"List<tensor>", 9}};
    const auto found = sizes.find(tokens[1].compoundToken().type());
    return found == sizes.end() ? 0 : found->second;
}

} // namespace Foam
