# find_package(pmc) gives the library pmc::pmc, and the executable pmc::command.
include(CMakeFindDependencyMacro)
find_dependency(rapidcheck)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/pmcTargets.cmake)
