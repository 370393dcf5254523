cmake_minimum_required(VERSION 3.26)
project(implicit_cover LANGUAGES CXX)

option(STRICT "Treat warnings as errors" OFF)
option(SANITIZE "Build with assertions, ASan and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Threads REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../base/options.py options_header.py)
execute_process(COMMAND "${Python_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/options_header.py"
                        "${CMAKE_CURRENT_BINARY_DIR}/generated/options.hpp"
                COMMAND_ERROR_IS_FATAL ANY)

# Each folder with a module.cpp is one extension module, so a job loads only what it needs.
file(GLOB entry_points CONFIGURE_DEPENDS */module.cpp)
foreach(entry_point ${entry_points})
  cmake_path(GET entry_point PARENT_PATH folder)
  cmake_path(GET folder FILENAME module)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  nanobind_add_module(${module} NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${sources})
  target_include_directories(${module} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}
                                               ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${module} PRIVATE Threads::Threads)
  # Fused multiply-add would make a search depend on the processor.
  target_compile_options(${module} PRIVATE -Wall -Wextra -ffp-contract=off)
  if(STRICT)
    target_compile_options(${module} PRIVATE -Werror)
  endif()
  if(SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${module} PRIVATE -Og -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS ${sanitizers})
    target_link_options(${module} PRIVATE ${sanitizers})
    # Parsing these again for each file is much of an unoptimized build.
    list(LENGTH sources source_count)
    if(source_count GREATER 2)
      target_precompile_headers(${module} PRIVATE <algorithm> <cmath> <functional> <numeric>
                                                  <optional> <span> <string> <vector>)
    endif()
  endif()
  install(TARGETS ${module} LIBRARY DESTINATION implicit_cover/_native)
endforeach()
