# Installation and the CPack archive. Every installed path is relative, so the prefix can be moved.

include(CMakePackageConfigHelpers)
set(hnf_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hnf)
configure_package_config_file(cmake/hnfConfig.cmake.in hnfConfig.cmake
  INSTALL_DESTINATION ${hnf_package_dir}
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(hnfConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

file(RELATIVE_PATH hnf_lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN hnf_system_libraries " -l" hnf_private_libraries)
configure_file(cmake/hnf.pc.in hnf.pc @ONLY)

add_custom_target(hnf_manual ALL
  COMMAND hnf::command man -o hnf.1
  COMMAND hnf::command completions bash -o hnf.bash
  COMMAND hnf::command completions zsh -o _hnf
  COMMAND hnf::command completions fish -o hnf.fish
  WORKING_DIRECTORY "${hnf_out}" VERBATIM)
add_dependencies(hnf_manual hnf_cargo)

install(DIRECTORY include/ TYPE INCLUDE)
install(PROGRAMS "${hnf_out}/hnf" TYPE BIN)
install(FILES "${hnf_out}/${hnf_soname}" "${hnf_out}/${hnf_link_name}" "${hnf_out}/libhnf.a" TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/hnf.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES cmake/Targets.cmake "${PROJECT_BINARY_DIR}/hnfConfig.cmake"
  "${PROJECT_BINARY_DIR}/hnfConfigVersion.cmake" DESTINATION ${hnf_package_dir})
install(FILES "${hnf_out}/hnf.1" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES "${hnf_out}/hnf.bash" DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME hnf)
install(FILES "${hnf_out}/_hnf" DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES "${hnf_out}/hnf.fish" DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(FILES README.md LICENSE-MIT LICENSE-APACHE TYPE DOC)
install(DIRECTORY gp DESTINATION ${CMAKE_INSTALL_DATADIR}/hnf)
install(DIRECTORY docs TYPE DOC)

if(hnf_is_top_level)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME hnf-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
  include(CPack)
endif()
