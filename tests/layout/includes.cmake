# Fails if a source folder under ROOT includes from one that it may not know.
#
#     cmake -DROOT=. -P tests/layout/includes.cmake
cmake_minimum_required(VERSION 3.25)

# A folder includes only from itself and from those before it, less these exceptions.
set(layers support core syntax oracle backends gen library languages corpus harness reports cli)
# The two arms must be able to disagree.
set(unknown_to_backends oracle)
foreach(layer corpus harness reports)
  set(unknown_to_${layer} syntax oracle backends gen languages)
endforeach()

get_filename_component(ROOT "${ROOT}" ABSOLUTE)
list(JOIN layers "|" any_layer)
set(so_far "")
foreach(layer IN LISTS layers)
  list(APPEND so_far ${layer})
  set(allowed ${so_far})
  list(REMOVE_ITEM allowed "" ${unknown_to_${layer}})
  file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/${layer}/*.[ch]pp")
  foreach(file IN LISTS files)
    set(checked TRUE)
    file(STRINGS "${ROOT}/${file}" lines REGEX "^ *# *include")
    foreach(line IN LISTS lines)
      if(line MATCHES "[\"<](${any_layer}|tests|\\.\\.)/")
        if(NOT CMAKE_MATCH_1 IN_LIST allowed)
          message(SEND_ERROR "${file} may not include from ${CMAKE_MATCH_1}/")
        endif()
      endif()
    endforeach()
  endforeach()
endforeach()
if(NOT checked)
  message(FATAL_ERROR "no source under ${ROOT}")
endif()
