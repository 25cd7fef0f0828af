# `./dev test layout` looks for this target and this label.
add_custom_target(layout_tests)
set_directory_properties(PROPERTIES LABELS layout)

set(check_layout -P ${CMAKE_CURRENT_SOURCE_DIR}/rules.cmake)
add_test(NAME Layout.TheSourceKeepsTheRules
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} ${check_layout})

# Makes a tree of FILES that each include HEADER, and expects the check to say COMPLAINT.
function(expect_complaint name header complaint)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/${name})
  foreach(file IN LISTS ARGN)
    file(WRITE ${root}/${file} "#include \"${header}\"\n")
  endforeach()
  add_test(NAME Layout.Reports${name} COMMAND ${CMAKE_COMMAND} -DROOT=${root} ${check_layout})
  set_tests_properties(Layout.Reports${name} PROPERTIES PASS_REGULAR_EXPRESSION ${complaint})
endfunction()

expect_complaint(AnIncludeFromALaterLayer cli/a.hpp "earlier layers" core/a.hpp)
expect_complaint(AnIncludeFromTheTests tests/a.hpp "earlier layers" cli/a.hpp)
expect_complaint(ALanguageInTheHarness syntax/a.hpp "knows no language" harness/check/a.hpp)
expect_complaint(TheOracleInABackend oracle/a.hpp "share no code" backends/a.hpp)
expect_complaint(ALanguagesOracleInItsBackend languages/c0/oracle/a.hpp "share no code"
  languages/c0/backends/a.hpp)
expect_complaint(ATreeInTheExternalBackends syntax/a.hpp "serves every language"
  backends/external/a.hpp)
expect_complaint(AStepThatCallsALaterOne harness/campaign/a.hpp "a later one" harness/reduce/a.hpp)
expect_complaint(ALanguageThatUsesAnother languages/imp/a.hpp "uses no other" languages/c0/a.hpp)
expect_complaint(AFolderThatIsNoStage core/a.hpp "is in no stage" languages/c0/misc/a.hpp)
expect_complaint(AFileThatIsInNoStep core/a.hpp "is in no step" harness/a.hpp)
foreach(number RANGE 1 17)
  list(APPEND crowd gen/random/${number}.cpp)
endforeach()
expect_complaint(ACrowdedFolder core/a.hpp "gen/random has more than 16" ${crowd})
