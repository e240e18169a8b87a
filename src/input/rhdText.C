// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdText.H"

#include "IFstream.H"
#include "OSspecific.H"
#include "Pstream.H"
#include "PstreamReduceOps.H"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace Foam::rhdInput
{
namespace
{

using std::string_view;

constexpr char32_t byteOrderMark = 0xFEFF;
constexpr char32_t replacement = 0xFFFD;
constexpr char32_t lastCharacter = 0x10FFFF;
constexpr char32_t firstNonAscii = 0x80;

// UTF-16 spells a character from firstPaired on as a high and a low surrogate
constexpr char32_t firstHigh = 0xD800;
constexpr char32_t firstLow = 0xDC00;
constexpr char32_t nSurrogates = firstLow - firstHigh;
constexpr char32_t firstPaired = 0x10000;

// UTF-8 follows a leading byte with bytes 10xxxxxx
constexpr unsigned trailingTag = 0x80;
constexpr unsigned trailingBits = 6;
constexpr unsigned trailingMask = (1U << trailingBits) - 1;

//- Windows-1252 from firstNonAscii on, as far as it differs from Unicode
constexpr std::u32string_view windows1252 =
    U"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021"
    U"\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
    U"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014"
    U"\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";

//- The high bits of a UTF-8 byte that leads this many trailing ones
constexpr unsigned leadingTags[] = {0x00, 0xC0, 0xE0, 0xF0};

void append(std::string& text, char32_t c)
{
    const unsigned nTrailing = c < firstNonAscii ? 0
                               : c < 0x800       ? 1
                               : c < firstPaired ? 2
                                                 : 3;
    text += char(leadingTags[nTrailing] | c >> (trailingBits * nTrailing));
    for (unsigned i = nTrailing; i-- > 0;)
    {
        text += char(trailingTag | (c >> (trailingBits * i) & trailingMask));
    }
}

//- UTF-16 or UTF-32
struct wideEncoding
{
    size_t width;
    bool bigEndian;

    char32_t unit(string_view bytes, size_t i) const
    {
        char32_t value = 0;
        for (size_t b = 0; b < width; ++b)
        {
            const char byte =
                bytes[width * i + (bigEndian ? b : width - 1 - b)];
            value = value << 8 | static_cast<unsigned char>(byte);
        }
        return value;
    }

    //- Whether the text starts with its mark, or is mostly ASCII when so read
    bool fits(string_view bytes) const
    {
        const size_t nUnits = bytes.size() / width;
        size_t nAscii = 0;
        for (size_t i = 0; i < nUnits; ++i)
        {
            const char32_t c = unit(bytes, i);
            nAscii += c > 0 && c < firstNonAscii;
        }
        return nUnits > 0
               && (unit(bytes, 0) == byteOrderMark || 2 * nAscii > nUnits);
    }

    std::string toUtf8(string_view bytes) const
    {
        const auto among = [](char32_t c, char32_t first)
        { return c >= first && c < first + nSurrogates; };

        std::string text;
        const size_t nUnits = bytes.size() / width;
        for (size_t i = 0; i < nUnits; ++i)
        {
            char32_t c = unit(bytes, i);
            if (among(c, firstHigh) && i + 1 < nUnits
                && among(unit(bytes, i + 1), firstLow))
            {
                c = firstPaired + (c - firstHigh) * nSurrogates
                    + (unit(bytes, ++i) - firstLow);
            }
            const bool invalid =
                among(c, firstHigh) || among(c, firstLow) || c > lastCharacter;
            append(text, invalid ? replacement : c);
        }
        if (bytes.size() % width != 0)
        {
            append(text, replacement);
        }
        return text;
    }
};

//- The length of the UTF-8 character that the bytes start with; 0 if none
size_t utf8Length(string_view bytes)
{
    const auto lead = static_cast<unsigned char>(bytes[0]);
    const size_t length = lead < firstNonAscii ? 1
                          : lead < 0xC2        ? 0
                          : lead < 0xE0        ? 2
                          : lead < 0xF0        ? 3
                          : lead < 0xF5        ? 4
                                               : 0;
    for (size_t i = 1; i < length; ++i)
    {
        if (i == bytes.size()
            || (static_cast<unsigned char>(bytes[i]) & ~trailingMask)
                   != trailingTag)
        {
            return 0;
        }
    }
    return length;
}

std::string toUtf8(string_view bytes)
{
    // UTF-32 comes first, since its mark starts as UTF-16's does
    for (const wideEncoding& wide :
         {wideEncoding{4, false}, {4, true}, {2, false}, {2, true}})
    {
        if (wide.fits(bytes))
        {
            return wide.toUtf8(bytes);
        }
    }
    std::string text;
    while (!bytes.empty())
    {
        const size_t length = utf8Length(bytes);
        if (length > 0)
        {
            text += bytes.substr(0, length);
        }
        else
        {
            const char32_t c = static_cast<unsigned char>(bytes[0]);
            const size_t special = c - firstNonAscii;
            append(text,
                   special < windows1252.size() ? windows1252[special] : c);
        }
        bytes.remove_prefix(std::max<size_t>(length, 1));
    }
    return text;
}

} // namespace

std::string decoded(string_view bytes)
{
    const std::string utf8 = toUtf8(bytes);
    std::string mark;
    append(mark, byteOrderMark);

    // Files that were joined have a mark at each seam
    std::string text;
    for (size_t at = 0; at < utf8.size();)
    {
        if (utf8.compare(at, mark.size(), mark) == 0)
        {
            at += mark.size();
            continue;
        }
        text += utf8[at] == '\r' ? '\n' : utf8[at];
        at += utf8.compare(at, 2, "\r\n") == 0 ? 2 : 1;
    }
    return text;
}

std::string readText(const fileName& path)
{
    // OpenFOAM's own streams refuse a name with spaces or quotes
    std::ostringstream bytes;
    if (const std::ifstream plain(path.c_str(), std::ios::binary); plain)
    {
        bytes << plain.rdbuf();
    }
    else if (string::valid<fileName>(path) && isFile(path))
    {
        IFstream compressed(path);
        if (compressed.good())
        {
            bytes << compressed.stdStream().rdbuf();
        }
    }
    return decoded(bytes.str());
}

std::string readSharedText(const fileName& path)
{
    string text(UPstream::master() ? readText(path) : std::string());
    reduce(text,
           [](const string& a, const string& b) { return a.empty() ? b : a; });
    return {text.begin(), text.end()};
}

} // namespace Foam::rhdInput
