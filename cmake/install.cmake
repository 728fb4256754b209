# The libraries, the headers, and the files by which CMake and pkg-config find them wherever they are moved.

install(TARGETS osculant osculant_static EXPORT osculant)
install(FILES "${archive}" TYPE LIB)
install(DIRECTORY include/ TYPE INCLUDE)
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/osculant")

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/osculant")
write_basic_package_version_file(osculantConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT osculant NAMESPACE osculant:: FILE osculantConfig.cmake DESTINATION "${package_dir}")
install(FILES "${PROJECT_BINARY_DIR}/osculantConfigVersion.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" pc_system_libraries)
configure_file(cmake/osculant.pc.in osculant.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/osculant.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
