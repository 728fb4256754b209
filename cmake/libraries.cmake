# The targets osculant::static and osculant::osculant.

# What Rust's standard library needs, after `rustc --print native-static-libs`.
if(WIN32)
    set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
    set(system_libraries m)
else()
    set(system_libraries pthread dl m)
endif()

add_library(osculant_static INTERFACE)
add_library(osculant::static ALIAS osculant_static)
set_target_properties(osculant_static PROPERTIES EXPORT_NAME static)
add_dependencies(osculant_static osculant_cargo)
set(installed_archive "${CMAKE_INSTALL_LIBDIR}/${archive_name}")
if(NOT IS_ABSOLUTE "${installed_archive}")
    set(installed_archive "$<INSTALL_PREFIX>/${installed_archive}")
endif()
target_link_libraries(osculant_static INTERFACE
    "$<BUILD_INTERFACE:${archive}>" "$<INSTALL_INTERFACE:${installed_archive}>" ${system_libraries})
if(NOT WIN32 AND NOT APPLE)
    # An ELF plugin would export its copy, and might itself be bound to another plugin's.
    target_link_options(osculant_static INTERFACE "LINKER:--exclude-libs,${archive_name}")
endif()

# CMake links no library without a source.
file(CONFIGURE OUTPUT empty.c CONTENT "typedef int osculant_has_no_c_source;\n")
add_library(osculant SHARED "${PROJECT_BINARY_DIR}/empty.c")
add_library(osculant::osculant ALIAS osculant)
add_dependencies(osculant osculant_cargo)
target_link_libraries(osculant PRIVATE "${archive}" ${system_libraries})
# The ABI only grows within a major version. Rust uses Microsoft's release runtime in every configuration.
set_target_properties(osculant PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} MSVC_RUNTIME_LIBRARY MultiThreadedDLL)

# The shared library takes the header's functions from the archive, and exports nothing else.
file(STRINGS include/osculant.h functions REGEX "^[A-Za-z].* osculant_[a-z0-9_]+\\(")
string(REGEX MATCHALL "osculant_[a-z0-9_]+" functions "${functions}")
if(WIN32)
    list(JOIN functions "\n" lines)
    file(CONFIGURE OUTPUT osculant.def CONTENT "EXPORTS\n${lines}\n")
    target_sources(osculant PRIVATE "${PROJECT_BINARY_DIR}/osculant.def")
elseif(APPLE)
    list(TRANSFORM functions PREPEND "LINKER:-u,_")
    target_link_options(osculant PRIVATE ${functions} "LINKER:-exported_symbol,_osculant_*" LINKER:-dead_strip)
else()
    list(TRANSFORM functions PREPEND "LINKER:--undefined=")
    file(CONFIGURE OUTPUT osculant.map CONTENT "{ global: osculant_*; local: *; };\n")
    target_link_options(osculant PRIVATE ${functions} "LINKER:--version-script=${PROJECT_BINARY_DIR}/osculant.map"
        LINKER:--gc-sections LINKER:--strip-debug)
endif()

foreach(library osculant osculant_static)
    target_include_directories(${library} INTERFACE
        "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
