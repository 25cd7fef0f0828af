# A compiler project's tests, against an installed pmc.
cmake_minimum_required(VERSION 3.25)
project(property_test LANGUAGES CXX)

find_package(pmc 0.1 REQUIRED)

add_executable(compiler_test compiler_test.cpp)
target_link_libraries(compiler_test PRIVATE pmc::pmc)

# `pmc cc` stands in for your compiler.
enable_testing()
add_test(NAME CorrectCompiler COMMAND compiler_test "'$<TARGET_FILE:pmc::command>' cc")
add_test(NAME FaultyCompiler
  COMMAND compiler_test "'$<TARGET_FILE:pmc::command>' cc --fault main-returns-zero")
set_tests_properties(FaultyCompiler PROPERTIES
  PASS_REGULAR_EXPRESSION "// expect: exit [1-9][0-9]*\nint main[^\n]*\n *return [^\n]*\n}")
