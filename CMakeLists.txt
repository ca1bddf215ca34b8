cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml hnf_version LIMIT_COUNT 1 REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" hnf_version "${hnf_version}")
project(hnf VERSION ${hnf_version} LANGUAGES C
  DESCRIPTION "Exact Hermite normal forms of integer matrices")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" hnf_is_top_level)
option(HNF_BUILD_EXAMPLES "Build the examples and the C and C++ tests" ${hnf_is_top_level})
option(HNF_INSTALL "Install the library and the command" ${hnf_is_top_level})
set(HNF_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

include(GNUInstallDirs)
include(cmake/Build.cmake)
if(HNF_INSTALL)
  include(cmake/Install.cmake)
endif()
if(HNF_BUILD_EXAMPLES)
  enable_language(CXX)
  enable_testing()
  include(cmake/Consumer.cmake)
  add_subdirectory(c_examples)
  add_subdirectory(tests/c)
endif()
