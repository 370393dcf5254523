// Ends a worker whose parent is gone, even while a library call holds the GIL.
#include <nanobind/nanobind.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace {

// Linux can do this for us, but it takes the end of the forking thread for that of the parent.
void die_with_parent(int parent, [[maybe_unused]] bool forked_by_main_thread) {
#ifdef __linux__
  if (forked_by_main_thread) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);  // It died before the request was made.
    return;
  }
#endif
  std::thread([parent] {
    while (getppid() == parent) usleep(50'000);
    _exit(1);
  }).detach();
}

}  // namespace

NB_MODULE(processes, module) { module.def("die_with_parent", &die_with_parent); }
