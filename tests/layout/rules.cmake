# Fails if the source under ROOT breaks a rule of the layout. docs/architecture.md gives the reasons.
#
#     cmake -DROOT=. -P tests/layout/rules.cmake
cmake_minimum_required(VERSION 3.25)

set(most_sources_in_a_folder 16)
# In these two lists, a folder may not include from one that comes after it.
set(layers support core syntax oracle backends gen api languages corpus harness reports cli)
set(harness_steps check reduce generalise findings campaign triage grade)
# The only subfolders of a language. `observe` is for a language that needs observing code.
set(stages syntax oracle gen backends observe suite)

# Sets `reason` if `file` may not include `header`.
function(judge_include file header)
  string(REGEX MATCH "^([^/]+)/([^/]+/)?" ignored ${file})
  set(layer ${CMAKE_MATCH_1})
  string(REPLACE "/" "" part "${CMAKE_MATCH_2}")
  string(REGEX MATCH "^([^/]+)/([^/]+/)?" ignored ${header})
  set(their_layer ${CMAKE_MATCH_1})
  string(REPLACE "/" "" their_part "${CMAKE_MATCH_2}")
  list(FIND layers ${layer} rank)
  list(FIND layers ${their_layer} their_rank)
  list(FIND harness_steps "${part}" step)
  list(FIND harness_steps "${their_part}" their_step)
  # IMP and While share a folder, and that translates them to ±C.
  set(builds_on "imp>imp_while" "while>imp_while" "imp_while>pmc")

  if(their_rank EQUAL -1 OR their_rank GREATER rank)
    set(reason "a folder includes only from earlier layers")
  elseif(layer MATCHES "^(corpus|harness|reports)$" AND
         their_layer MATCHES "^(syntax|oracle|backends|gen|api|languages)$")
    set(reason "this folder knows no language")
  elseif(file MATCHES "(^|/)backends/" AND header MATCHES "(^|/)oracle/" OR
         file MATCHES "(^|/)oracle/" AND header MATCHES "(^|/)backends/")
    set(reason "an oracle and a backend share no code")
  elseif(file MATCHES "^backends/external/" AND
         NOT header MATCHES "^(support|core|backends/external)/")
    set(reason "backends/external serves every language")
  elseif(layer STREQUAL "harness" AND their_layer STREQUAL "harness" AND their_step GREATER step)
    set(reason "a step of the harness does not call a later one")
  elseif(layer STREQUAL "languages" AND their_layer STREQUAL "languages" AND part AND
         NOT their_part MATCHES "^(common|${part})$" AND
         NOT "${part}>${their_part}" IN_LIST builds_on)
    set(reason "a language uses no other")
  else()
    set(reason "")
  endif()
  return(PROPAGATE reason)
endfunction()

get_filename_component(ROOT "${ROOT}" ABSOLUTE)
list(JOIN layers "|" any_layer)
list(JOIN harness_steps "|" any_step)
list(JOIN stages "|" any_stage)
list(TRANSFORM layers REPLACE ".+" "${ROOT}/\\0/*.[ch]pp" OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE files RELATIVE "${ROOT}" ${patterns})
if(NOT files)
  message(FATAL_ERROR "no source under ${ROOT}")
endif()

foreach(file IN LISTS files)
  file(STRINGS "${ROOT}/${file}" lines REGEX "^ *# *include")
  foreach(line IN LISTS lines)
    if(line MATCHES "[\"<]((${any_layer}|tests|\\.\\.)/[^\">]*)")
      set(header ${CMAKE_MATCH_1})
      judge_include(${file} ${header})
      if(reason)
        message(SEND_ERROR " ${file} may not include ${header}: ${reason}")
      endif()
    endif()
  endforeach()

  if(file MATCHES "^languages/[^/]+/[^/]+/" AND NOT file MATCHES "^languages/[^/]+/(${any_stage})/")
    message(SEND_ERROR " ${file} is in no stage: use one of ${any_stage}")
  elseif(file MATCHES "^harness/" AND NOT file MATCHES "^harness/(${any_step})/")
    message(SEND_ERROR " ${file} is in no step: use one of ${any_step}")
  endif()

  if(file MATCHES "^(.*)/[^/]*\\.cpp$")
    math(EXPR sources_in_${CMAKE_MATCH_1} "${sources_in_${CMAKE_MATCH_1}} + 1")
    math(EXPR excess "${sources_in_${CMAKE_MATCH_1}} - ${most_sources_in_a_folder}")
    if(excess EQUAL 1)
      message(SEND_ERROR " ${CMAKE_MATCH_1} has more than ${most_sources_in_a_folder} .cpp files")
    endif()
  endif()
endforeach()
