# The target `osculant_cargo`, which leaves the static library at `archive`.

find_program(OSCULANT_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo"
    PATH_SUFFIXES bin DOC "Rust's build tool")
if(NOT OSCULANT_CARGO)
    message(FATAL_ERROR "Osculant is built with cargo, which was not found. Install Rust, or set OSCULANT_CARGO.")
endif()

set(OSCULANT_CARGO_TARGET_DIR "$ENV{CARGO_TARGET_DIR}" CACHE PATH "Where cargo works. Empty: in the build directory")
set(OSCULANT_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's target triple. Empty: this machine's")
if(CMAKE_CROSSCOMPILING AND NOT OSCULANT_RUST_TARGET)
    message(FATAL_ERROR "To cross-compile Osculant, set OSCULANT_RUST_TARGET, as in aarch64-unknown-linux-gnu.")
endif()

set(cargo_dir "${PROJECT_BINARY_DIR}/cargo")
if(OSCULANT_CARGO_TARGET_DIR)
    get_filename_component(cargo_dir "${OSCULANT_CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${CMAKE_SOURCE_DIR}")
endif()
set(cargo_build "${OSCULANT_CARGO}" build --lib --release --locked --target-dir "${cargo_dir}")
if(OSCULANT_RUST_TARGET)
    list(APPEND cargo_build --target ${OSCULANT_RUST_TARGET})
    string(APPEND cargo_dir /${OSCULANT_RUST_TARGET})
    # Cargo links a shared library of its own on the way, and knows no linker for another machine.
    string(MAKE_C_IDENTIFIER "CARGO_TARGET_${OSCULANT_RUST_TARGET}_LINKER" linker_variable)
    string(TOUPPER ${linker_variable} linker_variable)
    if(NOT MSVC AND NOT DEFINED ENV{${linker_variable}})
        list(PREPEND cargo_build "${CMAKE_COMMAND}" -E env "${linker_variable}=${CMAKE_C_COMPILER}")
    endif()
endif()

if(MSVC)
    set(cargo_archive osculant.lib)
    # osculant.lib is the DLL's import library.
    set(archive_name osculant_static.lib)
else()
    set(cargo_archive libosculant.a)
    set(archive_name libosculant.a)
endif()
set(archive "${PROJECT_BINARY_DIR}/${archive_name}")

# Cargo runs every time, since only it knows what is stale. The copy is this build's own, though others may share
# cargo's directory, and it keeps its date when nothing changed, so that nothing is linked again.
add_custom_target(osculant_cargo
    COMMAND ${cargo_build}
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_dir}/release/${cargo_archive}" "${archive}"
    BYPRODUCTS "${archive}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)
