# `cmake --install`, the Debian package and the tarball. docs/installing.md lists what goes where.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Building pmc and pmc-diff, as `./dev build` does, makes all that is installed.
add_dependencies(pmc pmc_api)
set(generated ${PROJECT_BINARY_DIR}/generated)
add_custom_command(TARGET pmc POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
  COMMAND pmc help --man-page > ${generated}/pmc.1
  COMMAND pmc help --bash-completion > ${generated}/pmc
  # Bash looks for a file with the command's name, and so does man.
  COMMAND ${CMAKE_COMMAND} -E create_symlink pmc ${generated}/pmc-diff
  COMMAND ${CMAKE_COMMAND} -E create_symlink pmc.1 ${generated}/pmc-diff.1)

set_target_properties(pmc PROPERTIES EXPORT_NAME command)
install(TARGETS pmc pmc_api EXPORT pmcTargets FILE_SET HEADERS)
install(TARGETS pmc-diff)
install(PROGRAMS cluster/pmc-slurm TYPE BIN)
# pmc looks for it from its own place, so an installed tree can be moved.
cmake_path(SET runner_folder NORMALIZE ${CMAKE_INSTALL_BINDIR}/../libexec/pmc)
install(TARGETS pmc-runner DESTINATION ${runner_folder})

install(FILES ${generated}/pmc.1 ${generated}/pmc-diff.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/pmc ${generated}/pmc-diff
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)
install(FILES README.md TYPE DOC OPTIONAL)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pmc)
write_basic_package_version_file(${generated}/pmcConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT pmcTargets NAMESPACE pmc:: DESTINATION ${package_folder})
install(FILES cmake/pmcConfig.cmake ${generated}/pmcConfigVersion.cmake
  DESTINATION ${package_folder})

# The programs hold these libraries, whose licences ask for their notices to go along.
foreach(package libarchive-dev libasmjit-dev libbz2-dev libcli11-dev libfmt-dev liblz4-dev liblzma-dev
    librapidcheck-dev libutf8proc-dev libzstd-dev nettle-dev nlohmann-json3-dev zlib1g-dev)
  install(FILES /usr/share/doc/${package}/copyright OPTIONAL
    DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences RENAME ${package})
endforeach()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_FILE_NAME pmc-${PROJECT_VERSION}-linux-x86_64)
set(CPACK_PACKAGE_CONTACT "The pmc maintainers")
set(CPACK_PACKAGE_DESCRIPTION
  "Runs programs under the semantics of a C-like teaching language and through a\n"
  "compiler, shrinks those on which the two differ, and grades student compilers.")
string(CONCAT CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc, cpp, libc6-dev, make, unzip, bubblewrap")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang, tcc, cmake, ocaml-dune, cargo, slurm-client, librapidcheck-dev")
set(CPACK_PMC_PROGRAMS pmc pmc-runner pmc_unpacker)
list(TRANSFORM CPACK_PMC_PROGRAMS PREPEND ${PROJECT_BINARY_DIR}/)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/package_depends.cmake)
include(CPack)
