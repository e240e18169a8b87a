// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Text, however an editor or a spreadsheet saved it.

#include "fileName.H"

#include <string_view>

namespace Foam::rhdInput
{

//- The text as UTF-8, with no byte-order mark and with '\n' ending each line.
//  UTF-16 and UTF-32 are known by their mark, or else by their zero bytes. In
//  other text, a byte that is not part of a UTF-8 character is Windows-1252.
//  What is no character in its encoding becomes U+FFFD.
std::string decoded(std::string_view bytes);

//- The decoded text of a file, or of its compressed form. Empty if it cannot be
//  opened.
std::string readText(const fileName& path);

//- The same, read by the master for all ranks. Collective.
std::string readSharedText(const fileName& path);

} // namespace Foam::rhdInput
