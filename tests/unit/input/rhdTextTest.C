// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdText.H"

#include <gtest/gtest.h>

#include <algorithm>

namespace
{

using Foam::rhdInput::decoded;

//- The bytes of a literal that the compiler has encoded, in either byte order
template<class Unit>
std::string bytesOf(std::basic_string_view<Unit> text, bool swapped)
{
    std::string bytes;
    for (const Unit unit : text)
    {
        std::string one(reinterpret_cast<const char*>(&unit), sizeof(unit));
        if (swapped)
        {
            std::reverse(one.begin(), one.end());
        }
        bytes += one;
    }
    return bytes;
}

TEST(Text, WideEncodingsGiveTheCompilersUtf8)
{
    // Characters of one, two, three and four bytes
    const std::string wanted = u8"r \u03C1 \u2212 \U0001D6E4\n";
    const std::u16string_view narrow = u"\uFEFFr \u03C1 \u2212 \U0001D6E4\r\n";
    const std::u32string_view wide = U"\uFEFFr \u03C1 \u2212 \U0001D6E4\r\n";
    for (const bool swapped : {false, true})
    {
        for (const size_t start : {0, 1})
        {
            EXPECT_EQ(decoded(bytesOf(narrow.substr(start), swapped)), wanted);
            EXPECT_EQ(decoded(bytesOf(wide.substr(start), swapped)), wanted);
        }
    }
    EXPECT_EQ(decoded("\xEF\xBB\xBF" + wanted), wanted);
}

TEST(Text, BytesThatAreNotUtf8AreWindows1252)
{
    EXPECT_EQ(decoded("g/cm\xB3 \x96 \x80 \xCF\x81 \xE9"),
              u8"g/cm\u00B3 \u2013 \u20AC \u03C1 \u00E9");
}

TEST(Text, EveryLineEndCountsOnce)
{
    EXPECT_EQ(decoded("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
    EXPECT_EQ(decoded(""), "");
}

TEST(Text, DamageIsMarked)
{
    const std::u16string lone{0xFEFF, u'a', 0xD835, u'b'};
    EXPECT_EQ(decoded(bytesOf<char16_t>(lone, false) + 'c'),
              u8"a\uFFFDb\uFFFD");
}

} // namespace
