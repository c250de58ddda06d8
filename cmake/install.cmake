# `cmake --install` and the Debian packages. No installed file holds an absolute path.
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/assay")
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
set_target_properties(assay_program PROPERTIES EXPORT_NAME program)
install(TARGETS assay assay_program EXPORT assay_targets
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/assay TYPE INCLUDE)
install(EXPORT assay_targets NAMESPACE assay:: FILE assayTargets.cmake DESTINATION "${package_folder}")
# What was written against one release works with every later one.
write_basic_package_version_file(assayConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/assayConfig.cmake cmake/assay_add_gate.cmake
  "${PROJECT_BINARY_DIR}/assayConfigVersion.cmake" DESTINATION "${package_folder}")
install(FILES packaging/assay.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/completion.bash RENAME assay
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
if(TARGET assay_mpi)
  install(TARGETS assay_mpi DESTINATION "${assay_module_folder}" COMPONENT mpi)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Assay maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "statistical tests for generators, samplers, processes and MCMC")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME assay)
set(CPACK_DEBIAN_MAIN_DESCRIPTION "The program, the static library and its headers.")
# What a program needs to link the static library.
set(CPACK_DEBIAN_MAIN_PACKAGE_DEPENDS
  "libarchive-dev, libfmt-dev, libhwy-dev, libmuparser-dev, libtbb-dev, libtomlplusplus-dev, zlib1g-dev")
set(CPACK_DEBIAN_MPI_DESCRIPTION "The module that spreads a run over the ranks of mpirun.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "assay (= ${PROJECT_VERSION})")
include(CPack)
