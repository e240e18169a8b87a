// SPDX-License-Identifier: GPL-3.0-or-later
//
// A rank with a fatal error prints it and calls MPI_Abort. MPICH's mpirun then
// ends without reading what is left in the ranks' pipes, and the run would stop
// with no word of why. So a rank that has said its last words waits until they
// are taken. It also writes whole lines, lest ranks cut into each other's.
// Loading librhd is all that this needs.

#include "UPstream.H"

#include <chrono>
#include <iostream>
#include <mutex>
#include <string>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <thread>
#include <unistd.h>

namespace Foam
{
namespace
{

bool isUnreadPipe(int descriptor)
{
    struct stat status = {};
    int bytes = 0;
    return ::fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode)
           && ::ioctl(descriptor, FIONREAD, &bytes) == 0 && bytes > 0;
}

void waitForReader()
{
    using clock = std::chrono::steady_clock;
    constexpr std::chrono::seconds patience(5);
    constexpr std::chrono::milliseconds pause(1);
    const clock::time_point start = clock::now();
    while ((isUnreadPipe(STDERR_FILENO) || isUnreadPipe(STDOUT_FILENO))
           && clock::now() - start < patience)
    {
        std::this_thread::sleep_for(pause);
    }
}

//- Stands between std::cerr and its own buffer, for as long as it lives
class errorLines : public std::streambuf
{
    //- How OpenFOAM ends an error, before "exiting" or "aborting"
    static constexpr const char* lastWords = "FOAM parallel run ";

    std::streambuf* const target_ = std::cerr.rdbuf(this);
    std::string line_;

    //- Collated output may be written, and fail, in a second thread
    std::mutex mutex_;

    void send()
    {
        target_->sputn(line_.data(), std::streamsize(line_.size()));
        target_->pubsync();
        if (line_.find(lastWords) != std::string::npos)
        {
            waitForReader();
        }
        line_.clear();
    }

    int_type overflow(int_type c) override
    {
        const std::lock_guard lock(mutex_);
        if (c != traits_type::eof())
        {
            line_ += traits_type::to_char_type(c);
        }
        if (c == '\n')
        {
            send();
        }
        return traits_type::not_eof(c);
    }

    int sync() override
    {
        const std::lock_guard lock(mutex_);
        if (!UPstream::parRun())
        {
            send();
        }
        return 0;
    }

public:
    ~errorLines() override
    {
        send();
        std::cerr.rdbuf(target_);
    }
};

errorLines delivery;

} // namespace
} // namespace Foam
