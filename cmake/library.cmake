# libpmc.a: the installed headers and the folders behind them as one file, so that the package
# names no inner library.

add_library(pmc_library STATIC library/library.cpp)
foreach(inner warden_image support core syntax oracle gen)
  target_sources(pmc_library PRIVATE $<TARGET_OBJECTS:pmc_${inner}>)
endforeach()
target_sources(pmc_library PUBLIC FILE_SET HEADERS BASE_DIRS library/include
  FILES library/include/pmc/generator.hpp library/include/pmc/oracle.hpp)
target_include_directories(pmc_library PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(pmc_library
  PUBLIC rapidcheck PRIVATE fmt::fmt Boost::filesystem Threads::Threads ${CMAKE_DL_LIBS})
target_compile_features(pmc_library INTERFACE cxx_std_17)
set_target_properties(pmc_library PROPERTIES OUTPUT_NAME pmc EXPORT_NAME pmc)
pmc_strict_warnings(pmc_library)
