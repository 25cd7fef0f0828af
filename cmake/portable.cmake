# Links a program so that it also runs on other distributions than the one that built it.
#
# Every library is linked statically, except glibc and libgcc_s. glibc stays dynamic because pmc asks
# it which functions it has, and compiled programs call them. old_glibc.cpp keeps the programs to what
# an old glibc has.

# Gives the static form of each library where there is one, and else the shared form.
function(pmc_prefer_static result)
  set(files "")
  foreach(name IN LISTS ARGN)
    find_library(PMC_LIBRARY_${name} NAMES lib${name}.a ${name})
    if(PMC_LIBRARY_${name})
      list(APPEND files ${PMC_LIBRARY_${name}})
    endif()
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# The linker drops the formats that pmc does not use, and with them the need for libxml2. A libarchive
# that was built with other libraries than these is linked as a shared one.
find_package(LibArchive 3.4 REQUIRED)
pmc_prefer_static(static_archive archive nettle acl lzma zstd lz4 bz2 z)
list(APPEND static_archive -Wl,--gc-sections)
block(PROPAGATE PMC_STATIC_LIBARCHIVE)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_INCLUDES ${LibArchive_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${static_archive})
  check_cxx_source_compiles([[
    #include <archive.h>
    int main() {
      archive* const in = archive_read_new();
      return archive_read_support_format_zip(in) + archive_read_support_format_7zip(in) +
             archive_read_support_format_rar5(in) + archive_read_support_filter_lz4(in) +
             archive_write_set_format_zip(archive_write_new());
    }]] PMC_STATIC_LIBARCHIVE)
endblock()
add_library(pmc_libarchive INTERFACE)
target_include_directories(pmc_libarchive SYSTEM INTERFACE ${LibArchive_INCLUDE_DIRS})
if(PMC_STATIC_LIBARCHIVE)
  target_link_libraries(pmc_libarchive INTERFACE ${static_archive})
else()
  target_link_libraries(pmc_libarchive INTERFACE LibArchive::LibArchive)
endif()

get_target_property(fmt_headers fmt::fmt INTERFACE_INCLUDE_DIRECTORIES)
add_library(pmc_fmt STATIC cmake/static_fmt.cpp)
target_include_directories(pmc_fmt SYSTEM PUBLIC ${fmt_headers})
# clang does not emit all of it. With clang, or a version of fmt that fails this trial, every unit uses
# the header-only mode.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(PMC_STATIC_FMT OFF)
elseif(NOT DEFINED PMC_STATIC_FMT)
  try_compile(PMC_STATIC_FMT SOURCES ${CMAKE_CURRENT_LIST_DIR}/static_fmt.cpp
    SOURCE_FROM_CONTENT use_fmt.cpp [[
      #include <fmt/format.h>
      int main(int count, char**) {
        fmt::memory_buffer buffer;
        fmt::vformat_to(fmt::appender(buffer), "{}", fmt::make_format_args(count));
        fmt::print("{}", fmt::format("{:.1f}", 0.5));
        fmt::print(stderr, "{}", fmt::to_string(buffer));
      }]]
    CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${fmt_headers}" COMPILE_DEFINITIONS -O2)
endif()
if(NOT PMC_STATIC_FMT)
  target_compile_definitions(pmc_fmt INTERFACE FMT_HEADER_ONLY)
endif()

find_path(PMC_UTF8PROC_HEADERS utf8proc.h REQUIRED)
pmc_prefer_static(utf8proc_file utf8proc)
add_library(pmc_utf8proc INTERFACE)
target_include_directories(pmc_utf8proc SYSTEM INTERFACE ${PMC_UTF8PROC_HEADERS})
target_link_libraries(pmc_utf8proc INTERFACE ${utf8proc_file})

add_library(pmc_old_glibc OBJECT cmake/old_glibc.cpp)
set_target_properties(pmc_old_glibc PROPERTIES PMC_UNINSTRUMENTED ON)
pmc_strict_warnings(pmc_old_glibc)

function(pmc_portable program)
  # The sanitizers replace some of the same functions.
  if(PMC_SANITIZE)
    return()
  endif()
  target_sources(${program} PRIVATE $<TARGET_OBJECTS:pmc_old_glibc>)
  # Before glibc 2.34, threads and dlopen had libraries of their own.
  target_link_options(${program} PRIVATE -static-libstdc++ -shared-libgcc
    LINKER:--gc-sections,--no-as-needed,-l:libpthread.so.0,-l:libdl.so.2,--as-needed)
endfunction()
