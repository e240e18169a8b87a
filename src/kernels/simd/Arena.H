// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <memory>
#include <new>
#include <string_view>
#include <unordered_set>
#include <vector>

#include <sys/mman.h>

namespace rhd
{

//- Zeroed memory, aligned to cache lines and handed out in sequence, so that
//  a sweep reads it as one stream. Lies on huge pages where the system allows.
class Arena
{
    static constexpr std::size_t line = 64;
    static constexpr std::size_t hugePage = std::size_t(1) << 21;
    static constexpr std::size_t chunkSize = 8 * hugePage;

    struct Free
    {
        void operator()(char* p) const { std::free(p); }
    };

    std::vector<std::unique_ptr<char, Free>> chunks_;
    char* next_ = nullptr;
    std::size_t left_ = 0;
    std::size_t nextChunk_ = hugePage / 32;
    std::unordered_set<std::string_view> shared_;

    static std::size_t roundUp(std::size_t n, std::size_t unit)
    {
        return (n + unit - 1) / unit * unit;
    }

    //- Chunks double in size, so that a small mesh takes little
    void grow(std::size_t bytes)
    {
        const std::size_t wanted = std::max(bytes + 1, nextChunk_);
        const std::size_t unit = wanted < hugePage ? line : hugePage;
        nextChunk_ = std::min(2 * nextChunk_, chunkSize);
        left_ = roundUp(wanted, unit);
        next_ = static_cast<char*>(std::aligned_alloc(unit, left_));
        if (!next_)
        {
            throw std::bad_alloc();
        }
        chunks_.emplace_back(next_);
#ifdef MADV_HUGEPAGE
        if (unit == hugePage)
        {
            madvise(next_, left_, MADV_HUGEPAGE);
        }
#endif
    }

public:
    template<class T>
    T* take(std::size_t count)
    {
        const std::size_t bytes = roundUp(count * sizeof(T), line);
        if (bytes > left_ || !next_)
        {
            grow(bytes);
        }
        void* start = std::memset(next_, 0, bytes);
        next_ += bytes;
        left_ -= bytes;
        return static_cast<T*>(start);
    }

    template<class T>
    T* copy(const std::vector<T>& values)
    {
        T* start = take<T>(values.size());
        std::copy(values.begin(), values.end(), start);
        return start;
    }

    //- Give up the block last taken, if an earlier one that was shared holds
    //  the same. Neither may change afterwards.
    template<class T>
    const T* share(const T* last, std::size_t count)
    {
        const auto* start = reinterpret_cast<const char*>(last);
        const auto [kept, isNew] = shared_.emplace(start, count * sizeof(T));
        const std::size_t bytes = isNew ? 0 : next_ - start;
        next_ -= bytes;
        left_ += bytes;
        return reinterpret_cast<const T*>(kept->data());
    }

    //- The bytes handed out from `start` on; 0 if they are not in one piece
    std::size_t bytesSince(const void* start) const
    {
        const auto* from = static_cast<const char*>(start);
        const std::less<> before;
        return before(from, chunks_.back().get()) || before(next_, from)
                   ? 0
                   : next_ - from;
    }
};

} // namespace rhd
