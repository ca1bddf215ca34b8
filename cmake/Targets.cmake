# The imported targets, for the build tree and for the installed package alike.

add_library(hnf::hnf SHARED IMPORTED ${hnf_scope})
set_target_properties(hnf::hnf PROPERTIES
  IMPORTED_LOCATION "${hnf_library_dir}/${hnf_soname}"
  IMPORTED_SONAME "${hnf_soname}"
  INTERFACE_INCLUDE_DIRECTORIES "${hnf_include_dir}")

add_library(hnf::static STATIC IMPORTED ${hnf_scope})
set_target_properties(hnf::static PROPERTIES
  IMPORTED_LOCATION "${hnf_library_dir}/libhnf.a"
  INTERFACE_INCLUDE_DIRECTORIES "${hnf_include_dir}"
  INTERFACE_LINK_LIBRARIES "${hnf_system_libraries}")

add_executable(hnf::command IMPORTED ${hnf_scope})
set_target_properties(hnf::command PROPERTIES IMPORTED_LOCATION "${hnf_command_dir}/hnf")
