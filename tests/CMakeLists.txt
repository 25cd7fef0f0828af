find_package(GTest REQUIRED)
include(GoogleTest)

# Each folder here is one executable, <folder>_tests.
function(pmc_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  # Tests spend their time in the product, so their own code is not worth optimising.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_compile_definitions(${folder}_tests PRIVATE PMC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

pmc_tests(support pmc_support)
pmc_tests(syntax pmc_syntax)
pmc_tests(oracle pmc_oracle)
pmc_tests(backends pmc_backends)
