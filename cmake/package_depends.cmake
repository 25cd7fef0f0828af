# cpack runs this file before it makes a package. It gives the .deb the glibc version that the built
# programs really need.

execute_process(COMMAND ${CPACK_OBJDUMP_EXECUTABLE} --private-headers ${CPACK_PMC_PROGRAMS}
  OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "GLIBC_[0-9.]+" versions "${headers}")
list(SORT versions COMPARE NATURAL ORDER DESCENDING)
list(GET versions 0 newest)
string(REPLACE "GLIBC_" "" newest ${newest})
string(PREPEND CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= ${newest}), libgcc-s1, ")

string(REGEX MATCHALL "NEEDED +[^\n]+" libraries "${headers}")
list(TRANSFORM libraries REPLACE "NEEDED +" "")
list(FILTER libraries EXCLUDE REGEX "^(lib(c|m|dl|pthread|gcc_s)|ld-linux-x86-64)\\.so")
if(libraries)
  list(REMOVE_DUPLICATES libraries)
  message(FATAL_ERROR "The package would not run on other machines, because it needs ${libraries}. "
    "Install the static libraries in ci/packages.txt, and build in a new folder.")
endif()
