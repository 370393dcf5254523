// Recursions on diagrams go as deep as there are levels, which the caller's stack may not allow.
#pragma once

#include <pthread.h>

#include <future>
#include <new>

// Run `job` on a thread with a stack of `bytes`, and wait for its result or exception.
template <class Job>
auto on_stack_of(size_t bytes, Job job) {
  std::packaged_task<decltype(job())()> task(job);
  auto result = task.get_future();
  auto run = [](void* argument) -> void* {
    (*static_cast<decltype(task)*>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  const bool failed = pthread_attr_setstacksize(&attributes, bytes) != 0 ||
                      pthread_create(&thread, &attributes, run, &task) != 0;
  pthread_attr_destroy(&attributes);
  if (failed) throw std::bad_alloc();
  pthread_join(thread, nullptr);
  return result.get();
}
