# The sanitizers, and line coverage for ci/coverage.
#
# Neither can work in a program that runs in the sandbox, or in one that compiled programs run in.
# Such a target sets the property PMC_UNINSTRUMENTED.

function(pmc_instrument)
  foreach(flag IN LISTS ARGN)
    set(unless_exempt $<$<NOT:$<BOOL:$<TARGET_PROPERTY:PMC_UNINSTRUMENTED>>>:${flag}>)
    add_compile_options(${unless_exempt})
    add_link_options(${unless_exempt})
  endforeach()
endfunction()

if(PMC_SANITIZE)
  pmc_instrument(-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)
endif()

if(PMC_COVERAGE)
  pmc_instrument(-fprofile-instr-generate=${PROJECT_BINARY_DIR}/profiles/%4m.profraw
    -fcoverage-mapping)
  # An instrumented copy of the exempt programs never runs, but keeps their lines in the count.
  add_library(pmc_unmeasured OBJECT support/process/main_supervisor.cpp
    harness/grade/intake/main_unpacker.cpp languages/pmc/observe/main_runner.cpp)
  target_include_directories(pmc_unmeasured PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(pmc_unmeasured PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 1)
endif()
