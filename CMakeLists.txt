cmake_minimum_required(VERSION 3.25)
project(pmc VERSION 0.1.0 DESCRIPTION "Tests compilers against a formal semantics" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(PMC_WERROR "Treat warnings in the source as errors" OFF)
option(PMC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(PMC_COVERAGE "Build with clang's line coverage" OFF)
option(PMC_TESTS "Build the tests" ON)

find_package(Threads REQUIRED)
find_package(asmjit REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

include(cmake/layers.cmake)
include(cmake/portable.cmake)

pmc_layer(support LIBRARIES pmc_fmt Boost::headers Threads::Threads ${CMAKE_DL_LIBS})
pmc_layer(core USES support)
pmc_layer(syntax USES core)
pmc_layer(oracle USES syntax)
if(PMC_SANITIZE)
  # ASan cannot clear its marks on the stack when an exception is thrown more than 64 MiB deep, and
  # then reports false errors (google/sanitizers issue 189). The oracle does that at its call limit.
  target_compile_options(pmc_oracle_hot PRIVATE -fno-sanitize-address-use-after-scope
    $<$<CXX_COMPILER_ID:GNU>:--param=asan-stack=0>
    "$<$<CXX_COMPILER_ID:Clang>:SHELL:-mllvm -asan-stack=0>")
endif()
pmc_layer(backends USES syntax LIBRARIES asmjit::asmjit COLD /external/)
pmc_layer(gen USES oracle LIBRARIES rapidcheck)
pmc_layer(languages USES gen backends)
pmc_layer(corpus USES core COLD .)
pmc_layer(harness USES corpus LIBRARIES pmc_utf8proc COLD /grade/ /triage/ /machine)
# A derivation can have 100,000 lines, so the reports that print one are not cold.
pmc_layer(reports USES harness LIBRARIES nlohmann_json::nlohmann_json pmc_libarchive
  COLD /campaign/ /grade/ /machine/)
pmc_layer(cli USES reports languages LIBRARIES CLI11::CLI11 COLD .)
include(cmake/embedded.cmake)

add_executable(pmc cli/main.cpp)
add_executable(pmc-diff cli/main_diff.cpp)
# Only these two programs get the allocator, and never a user of the library.
add_library(pmc_allocator OBJECT cli/main_allocator.cpp)
pmc_strict_warnings(pmc_allocator)
# The linker keeps the first copy of each template and inline function. The hot code comes first, so
# that it never calls a copy that was not optimised.
get_property(hot_objects GLOBAL PROPERTY pmc_hot_objects)
foreach(program pmc pmc-diff)
  target_link_libraries(${program} PRIVATE ${hot_objects} pmc_cli
    $<$<NOT:$<BOOL:${PMC_SANITIZE}>>:$<TARGET_OBJECTS:pmc_allocator>>)
  pmc_strict_warnings(${program})
  pmc_portable(${program})
endforeach()
target_compile_definitions(pmc_cli_cold PRIVATE PMC_VERSION="${PROJECT_VERSION}")

# Compiled programs run inside it, and it must start quickly.
add_executable(pmc-runner languages/pmc/observe/main_runner.cpp backends/native/image_runner.cpp)
target_include_directories(pmc-runner PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(pmc-runner PROPERTIES PMC_UNINSTRUMENTED ON)
pmc_portable(pmc-runner)
target_link_libraries(pmc-runner PRIVATE fmt::fmt-header-only)
pmc_strict_warnings(pmc-runner)
add_dependencies(pmc_languages pmc-runner)

include(cmake/api.cmake)
include(cmake/install.cmake)

if(PMC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
