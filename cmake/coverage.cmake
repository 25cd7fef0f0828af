# Line coverage with clang, for ci/coverage.

set(profile_flag -fprofile-instr-generate=${PROJECT_BINARY_DIR}/profiles/%4m.profraw)
add_compile_options(${profile_flag} -fcoverage-mapping)
add_link_options(${profile_flag})

# These programs run in a sandbox or without files, so they are built with no instrumentation. An
# instrumented copy that never runs keeps their lines in the count.
add_library(pmc_unmeasured OBJECT support/process/main_supervisor.cpp
  harness/grade/intake/main_unpacker.cpp languages/pmc/observe/main_runner.cpp)
target_include_directories(pmc_unmeasured PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(pmc_unmeasured PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 1)
