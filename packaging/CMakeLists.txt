# What `cmake --install` installs, and how CPack wraps it.
set(CMAKE_INSTALL_DOCDIR share/doc/parapet CACHE PATH "Where the manual and the examples go")
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS parapet parapet-verify)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Parapet)
install(TARGETS parapet_library EXPORT Parapet FILE_SET HEADERS)
install(EXPORT Parapet NAMESPACE Parapet:: FILE ParapetTargets.cmake DESTINATION ${package})
# What is released keeps working, so a project that asks for an earlier minor version gets this one.
write_basic_package_version_file(ParapetConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ParapetConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/ParapetConfigVersion.cmake ../cmake/Dependencies.cmake
        DESTINATION ${package})

add_custom_command(
  OUTPUT parapet.1
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/man_page.sh $<TARGET_FILE:parapet> $<TARGET_FILE:parapet-verify> >parapet.1
  DEPENDS parapet parapet-verify man_page.sh
  COMMENT "Writing the man page")
add_custom_target(man_page ALL DEPENDS parapet.1)
file(CONFIGURE OUTPUT parapet-verify.1 CONTENT ".so man1/parapet.1\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/parapet.1 ${CMAKE_CURRENT_BINARY_DIR}/parapet-verify.1
        DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# bash looks a completion up by the program's name.
foreach(program parapet parapet-verify)
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
endforeach()

install(DIRECTORY ../docs ../examples TYPE DOC)
install(FILES ../README.md TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The Parapet project")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Parapet proves or refutes probability thresholds over regions of parameters, for models in PRISM's
language or JANI, and writes certificates. This package has the programs and the C++ library.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS cvc5)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pkg-config, libantlr4-runtime-dev, libflint-dev, libgmp-dev, libisl-dev, libmpfr-dev, libz3-dev")
include(CPack)
