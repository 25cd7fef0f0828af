# libpmc.a: the installed headers and the folders behind them as one file, so that the package
# names no inner library.

add_library(pmc_api STATIC api/api.cpp)
foreach(inner fmt supervisor_image support_hot core_hot syntax_hot oracle_hot gen_hot)
  target_sources(pmc_api PRIVATE $<TARGET_OBJECTS:pmc_${inner}>)
endforeach()
target_sources(pmc_api PUBLIC FILE_SET HEADERS BASE_DIRS api/include
  FILES api/include/pmc/generator.hpp api/include/pmc/oracle.hpp)
target_include_directories(pmc_api PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(pmc_api
  PUBLIC rapidcheck PRIVATE $<BUILD_INTERFACE:pmc_fmt> Threads::Threads ${CMAKE_DL_LIBS})
target_compile_features(pmc_api INTERFACE cxx_std_17)
set_target_properties(pmc_api PROPERTIES OUTPUT_NAME pmc EXPORT_NAME pmc)
pmc_strict_warnings(pmc_api)
