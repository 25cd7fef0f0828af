# Builds the sandbox's warden and embeds it in pmc_support, so that pmc stays one file.

add_executable(pmc_warden support/main_warden.cpp)
target_include_directories(pmc_warden PRIVATE ${PROJECT_SOURCE_DIR})
pmc_strict_warnings(pmc_warden)
# Static, because it starts once for every program that is run. That rules out the sanitizers.
target_compile_options(pmc_warden PRIVATE -fno-sanitize=all)
target_link_options(pmc_warden PRIVATE -fno-sanitize=all -static -s -Wl,--gc-sections)

set(warden_image ${PROJECT_BINARY_DIR}/warden_image.cpp)
file(GENERATE OUTPUT ${warden_image} CONTENT [=[
asm(R"(
    .pushsection .rodata
    .globl pmc_warden_begin, pmc_warden_end
pmc_warden_begin:
    .incbin "$<TARGET_FILE:pmc_warden>"
pmc_warden_end:
    .popsection
)");
]=])
set_source_files_properties(${warden_image} PROPERTIES
  OBJECT_DEPENDS ${PROJECT_BINARY_DIR}/pmc_warden SKIP_UNITY_BUILD_INCLUSION ON)
add_library(pmc_warden_image STATIC ${warden_image})
add_dependencies(pmc_warden_image pmc_warden)
# A compiler cache would not see that the embedded file has changed.
set_target_properties(pmc_warden_image PROPERTIES CXX_COMPILER_LAUNCHER "")
target_link_libraries(pmc_support PRIVATE pmc_warden_image)
