// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdGuard.H"

#include "IPstream.H"
#include "OPstream.H"
#include "stringOps.H"

#include <csignal>
#include <unistd.h>

namespace Foam::rhdGuard
{
namespace
{

//- Ends the program with a message, unless it is destroyed in time
class deadline
{
    static constexpr unsigned seconds = 30;
    static inline std::string lastWords;
    void (*handlerBefore_)(int);

    static void expire(int /*signal*/)
    {
        [[maybe_unused]] const auto written =
            ::write(STDERR_FILENO, lastWords.data(), lastWords.size());
        ::_exit(1);
    }

public:
    explicit deadline(const std::string& message)
        : handlerBefore_(std::signal(SIGALRM, expire))
    {
        lastWords = "\n[" + std::to_string(Pstream::myProcNo())
                    + "] --> FOAM FATAL ERROR:\n" + message
                    + "\nThe other ranks did not answer, so the last state "
                      "could not be written.\n";
        ::alarm(seconds);
    }

    deadline(const deadline&) = delete;
    deadline& operator=(const deadline&) = delete;

    ~deadline()
    {
        ::alarm(0);
        std::signal(SIGALRM, handlerBefore_);
    }
};

//- A message of any rank, passed up a binary tree and down again. A reduction
//  could be mistaken for one in which other ranks still wait.
std::string agreeOn(string message)
{
    constexpr int ownTag = 7207;
    constexpr auto mode = UPstream::commsTypes::scheduled;
    const auto send = [&](int rank)
    {
        OPstream to(mode, rank, 0, ownTag);
        to << message;
    };
    const auto receive = [&](int rank)
    {
        IPstream from(mode, rank, 0, ownTag);
        const string theirs(from);
        message = theirs.empty() ? message : theirs;
    };

    const int me = Pstream::myProcNo();
    const int firstChild = 2 * me + 1;
    const int endChild = std::min<int>(firstChild + 2, Pstream::nProcs());
    for (int child = firstChild; child < endChild; ++child)
    {
        receive(child);
    }
    if (me > 0)
    {
        send((me - 1) / 2);
        receive((me - 1) / 2);
    }
    for (int child = firstChild; child < endChild; ++child)
    {
        send(child);
    }
    return message;
}

std::string ownFailureOf(const std::function<void()>& action)
{
    const auto textOf = [](const error& problem)
    { return stringOps::trim(problem.message()).c_str() + std::string("\n"); };

    const errorsThrow throwing(true);
    try
    {
        action();
    }
    catch (const IOerror& problem)
    {
        return textOf(problem) + "\nfile: " + problem.ioFileName();
    }
    catch (const error& problem)
    {
        return textOf(problem) + "\nFrom " + problem.functionName();
    }
    return {};
}

} // namespace

errorsThrow::errorsThrow(bool on)
    : errorsThrew_(FatalError.throwExceptions(on)),
      ioErrorsThrew_(FatalIOError.throwExceptions(on))
{
}

errorsThrow::~errorsThrow()
{
    FatalIOError.throwExceptions(ioErrorsThrew_);
    FatalError.throwExceptions(errorsThrew_);
}

std::string failureOf(const std::function<void()>& action)
{
    // OpenFOAM turns this off for work on the master alone, and an error
    // there would leave it so
    const bool parallel = Pstream::parRun();
    std::string failure = ownFailureOf(action);
    Pstream::parRun() = parallel;
    if (!parallel)
    {
        return failure;
    }
    if (failure.empty())
    {
        return agreeOn(failure);
    }
    const deadline limit(failure);
    return agreeOn(failure);
}

} // namespace Foam::rhdGuard
