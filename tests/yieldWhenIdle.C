// SPDX-License-Identifier: GPL-3.0-or-later
//
// A rank of MPICH spins while it waits, so with more ranks than cores each
// message costs a whole time slice. The tests preload this, which gives up the
// core when UCX, the transport, has nothing to do. Open MPI has a setting.

#include <dlfcn.h>
#include <sched.h>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" unsigned ucp_worker_progress(void* worker)
{
    static auto* const progress = reinterpret_cast<unsigned (*)(void*)>(
        dlsym(RTLD_NEXT, "ucp_worker_progress"));
    const unsigned events = progress(worker);
    if (events == 0)
    {
        sched_yield();
    }
    return events;
}
