find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(layout)

# These take minutes under the sanitizers, and shorter tests run the same code there.
set(filter "*")
if(PMC_SANITIZE)
  set(filter "-Generator.FiresEveryReachableRuleEarlyInACampaign:Findings.OneBugGivesOneExplainedCase")
endif()

# Tests spend their time in the product, so their own code is not worth optimising.
add_compile_options(-O0)
add_library(test_headers OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
target_precompile_headers(test_headers PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp <gmock/gmock.h>)
target_link_libraries(test_headers PRIVATE pmc_fmt GTest::gmock)

# Each folder here is one executable, <folder>_tests.
function(pmc_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} pmc_fmt GTest::gmock GTest::gtest_main)
  target_precompile_headers(${folder}_tests REUSE_FROM test_headers)
  target_compile_definitions(${folder}_tests PRIVATE PMC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST TEST_FILTER ${filter}
    PROPERTIES TIMEOUT 600 LABELS ${folder})
endfunction()

pmc_tests(support pmc_support)
pmc_tests(syntax pmc_syntax)
pmc_tests(oracle pmc_oracle)
pmc_tests(backends pmc_backends)
pmc_tests(gen pmc_languages pmc_harness)
pmc_tests(languages pmc_languages pmc_harness)
pmc_tests(api pmc_api)
pmc_tests(corpus pmc_corpus)
pmc_tests(harness pmc_languages pmc_harness)
pmc_tests(reports pmc_reports pmc_languages)
pmc_tests(cli pmc_corpus nlohmann_json::nlohmann_json)
# As in pmc itself, the hot code is linked first. Link options come before a target's own objects.
# They make no dependency, so they may name only the layers that these tests link anyway.
list(FILTER hot_objects EXCLUDE REGEX "pmc_(reports|cli)_")
foreach(folder gen languages harness)
  target_link_options(${folder}_tests PRIVATE ${hot_objects})
endforeach()
add_dependencies(cli_tests pmc pmc-diff)
target_compile_definitions(cli_tests PRIVATE PMC_BINARY_DIR="${PROJECT_BINARY_DIR}")

# Every build compiles the parser's fuzz target, so that clang-tidy sees it. Only clang can link it,
# for ci/fuzz-parser. The sanitizers' runtime lets the other programs link the same pmc_syntax.
add_library(parser_fuzz_target OBJECT fuzz/parser.cpp)
target_link_libraries(parser_fuzz_target PUBLIC pmc_syntax)
if(PMC_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-runtime-dir
    OUTPUT_VARIABLE clang_runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  find_library(LIBFUZZER NAMES clang_rt.fuzzer_no_main-x86_64 clang_rt.fuzzer_no_main
    HINTS ${clang_runtime} REQUIRED)
  target_compile_options(pmc_syntax_hot PRIVATE -fsanitize=fuzzer-no-link)
  set_target_properties(pmc_syntax_hot PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  add_executable(parser_fuzzer)
  target_link_libraries(parser_fuzzer PRIVATE parser_fuzz_target ${LIBFUZZER})
endif()
