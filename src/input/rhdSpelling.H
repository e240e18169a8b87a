// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Telling what a misspelt word was meant to be.

#include "dictionary.H"
#include "wordList.H"

namespace Foam::rhdInput
{

//- The words, with commas between them
std::string listed(const wordList& words);

//- " Did you mean 'x'?", or nothing if no word of `known` is like `typed`
std::string suggestion(const std::string& typed, const wordList& known);

//- Whether the dictionary's file has the key as a variable: it is used as a
//  $macro, or comes from an #include and is unlike any of `known`
bool isVariable(const dictionary& dict, const word& key, const wordList& known);

//- For a dictionary that is not ours alone, and so may hold any key: stop at a
//  key that is one slip away from an absent one of `known`
void checkNearMisses(const dictionary& dict, const wordList& known);

} // namespace Foam::rhdInput
