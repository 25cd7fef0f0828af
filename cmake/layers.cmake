# Each top-level source folder is one static library, pmc_<folder>.
#
# Three things keep the build short:
#   - The files of one top-level folder, or of one language, are compiled as one unit (a unity
#     build), so that they share the work on their templates. Names in anonymous namespaces must
#     therefore be unique within such a folder.
#   - The common library headers, in precompiled.hpp, are compiled once.
#   - Cold code, in which no command spends its time, is not optimised.

option(CMAKE_UNITY_BUILD "Compile each top-level folder, and each language, as one unit" ON)

# ccache refuses a file that uses a precompiled header, unless it is told to trust the header.
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache$")
  list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER
    env CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime)
  add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/instrumentation.cmake)

function(pmc_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    # Designated initialisers leave members at their defaults on purpose.
    -Wno-missing-field-initializers
    # gcc 12 reports these falsely inside std::string and std::variant (gcc bugs 105329, 80635).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>
    $<$<BOOL:${PMC_WERROR}>:-Werror>)
endfunction()

# A precompiled header fits only the optimisation level and warnings that it was compiled with.
# gcc's SLP pass joins two words into one vector load, which stalls if they were just stored singly.
set(hot_flags -fsized-deallocation $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
set(cold_flags -O0)
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(temperature hot cold)
  add_library(pmc_${temperature}_headers OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
  target_precompile_headers(pmc_${temperature}_headers PRIVATE cmake/precompiled.hpp)
  target_compile_options(pmc_${temperature}_headers PRIVATE ${${temperature}_flags})
  target_link_libraries(pmc_${temperature}_headers PRIVATE pmc_fmt)
  pmc_strict_warnings(pmc_${temperature}_headers)
endforeach()

# Adds the object library pmc_<layer>_<temperature>.
function(pmc_objects layer temperature sources)
  set(objects pmc_${layer}_${temperature})
  add_library(${objects} OBJECT ${sources})
  foreach(source IN LISTS sources)
    string(REGEX MATCH "^languages/[^/]+/|^[^/]+/" folder ${source})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${objects} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(${objects} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${objects} PRIVATE ${${temperature}_flags})
  target_precompile_headers(${objects} REUSE_FROM pmc_${temperature}_headers)
  target_link_libraries(${objects} PRIVATE pmc_fmt Boost::headers ${layer_LIBRARIES})
  pmc_strict_warnings(${objects})
  target_sources(pmc_${layer} PRIVATE $<TARGET_OBJECTS:${objects}>)
  set_property(GLOBAL APPEND PROPERTY pmc_${temperature}_objects $<TARGET_OBJECTS:${objects}>)
endfunction()

# pmc_layer(<folder> [USES <layer>...] [LIBRARIES <library>...] [COLD <regex>...])
#
# A file whose path matches a COLD pattern is cold. A file named main*.cpp is left out.
function(pmc_layer layer)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;LIBRARIES;COLD")
  file(GLOB_RECURSE hot CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${layer}/*.cpp)
  list(FILTER hot EXCLUDE REGEX "/main[^/]*\\.cpp$")
  set(cold ${hot})
  foreach(pattern IN LISTS layer_COLD)
    list(FILTER hot EXCLUDE REGEX ${pattern})
  endforeach()
  list(REMOVE_ITEM cold "" ${hot})

  add_library(pmc_${layer} STATIC)
  target_include_directories(pmc_${layer} INTERFACE ${PROJECT_SOURCE_DIR})
  list(TRANSFORM layer_USES PREPEND pmc_)
  target_link_libraries(pmc_${layer} PUBLIC ${layer_USES} ${layer_LIBRARIES})
  foreach(temperature hot cold)
    if(${temperature})
      pmc_objects(${layer} ${temperature} "${${temperature}}")
    endif()
  endforeach()
endfunction()
