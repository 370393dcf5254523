// Ends a worker whose parent is gone, even while a library call holds the GIL.
#pragma once

#include <unistd.h>

#include <csignal>

#ifdef __linux__
#include <sys/prctl.h>

inline void die_with_parent(int parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);  // it died before the request was made
}
#else
#include <thread>

inline void die_with_parent(int parent) {
  std::thread([parent] {
    while (getppid() == parent) usleep(100'000);
    _exit(1);
  }).detach();
}
#endif
