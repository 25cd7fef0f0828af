# Small programs that pmc carries inside itself, so that it stays one file.

# Puts the executable `program` into `library`, between the symbols <program>_begin and <program>_end.
function(pmc_embed program library)
  target_include_directories(${program} PRIVATE ${PROJECT_SOURCE_DIR})
  pmc_strict_warnings(${program})
  set_target_properties(${program} PROPERTIES PMC_UNINSTRUMENTED ON)
  target_link_options(${program} PRIVATE -s -Wl,--gc-sections)

  set(image ${PROJECT_BINARY_DIR}/${program}_image.cpp)
  string(CONFIGURE [=[
asm(R"(
    .pushsection .rodata
    .globl @program@_begin, @program@_end
@program@_begin:
    .incbin "$<TARGET_FILE:@program@>"
@program@_end:
    .popsection
)");
]=] text @ONLY)
  file(GENERATE OUTPUT ${image} CONTENT "${text}")
  set_source_files_properties(${image} PROPERTIES
    OBJECT_DEPENDS ${PROJECT_BINARY_DIR}/${program} SKIP_UNITY_BUILD_INCLUSION ON)
  add_library(${program}_image STATIC ${image})
  add_dependencies(${program}_image ${program})
  # A compiler cache would not see that the embedded file has changed.
  set_target_properties(${program}_image PROPERTIES CXX_COMPILER_LAUNCHER "")
  target_link_libraries(${library} PRIVATE ${program}_image)
endfunction()

# The sandbox's supervisor is static, because it starts or forks for every program that is run.
add_executable(pmc_supervisor support/process/main_supervisor.cpp
  support/process/private_root.cpp support/process/resident.cpp)
target_link_options(pmc_supervisor PRIVATE -static)
pmc_embed(pmc_supervisor pmc_support)

add_executable(pmc_unpacker
  harness/grade/intake/main_unpacker.cpp harness/grade/intake/file_type.cpp)
target_link_libraries(pmc_unpacker PRIVATE pmc_libarchive)
pmc_portable(pmc_unpacker)
pmc_embed(pmc_unpacker pmc_harness)
