# Cargo compiles the static library, and CMake links the shared one from it. So one compilation serves both, and
# the soname, install name or import library is what each platform expects. See docs/install.md.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(osculant VERSION ${version} LANGUAGES C
    DESCRIPTION "Measures and smooths the joints between curves and between surface patches")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/osculant.h)

include(GNUInstallDirs)
include(cmake/cargo.cmake)
include(cmake/libraries.cmake)
include(cmake/install.cmake)
