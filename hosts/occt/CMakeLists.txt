cmake_minimum_required(VERSION 3.21)
project(osculant-occt LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
get_filename_component(root ../.. ABSOLUTE)

# A parent project may bring the library. Otherwise it is the one that cargo built, or it is built here.
if(NOT TARGET osculant::osculant)
    # On Windows, osculant.dll.lib goes with the DLL, and osculant.lib is the static library.
    find_library(OSCULANT_LIBRARY NAMES osculant.dll osculant HINTS ${root}/target/release NO_DEFAULT_PATH)
    if(OSCULANT_LIBRARY)
        add_library(osculant::osculant UNKNOWN IMPORTED)
        set_target_properties(osculant::osculant PROPERTIES
            IMPORTED_LOCATION ${OSCULANT_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${root}/include)
    else()
        add_subdirectory(${root} osculant)
    endif()
endif()
find_package(OpenCASCADE REQUIRED)

# OpenCASCADE's headers take most of the time, so each target reads them once.
if(NOT DEFINED CMAKE_UNITY_BUILD)
    set(CMAKE_UNITY_BUILD ON)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()
if(MSVC)
    add_compile_options(/permissive- /utf-8 /bigobj /DNOMINMAX)
endif()

add_library(osculant_occt STATIC
    src/children.cpp src/convert.cpp src/curves.cpp src/face.cpp src/fill.cpp src/homes.cpp src/knots.cpp src/lid.cpp
    src/loops.cpp src/model.cpp src/options.cpp src/outline.cpp src/parts.cpp src/project.cpp src/rebuild.cpp
    src/report.cpp src/size.cpp src/smooth.cpp src/surfaces.cpp src/tolerance.cpp src/undo.cpp src/unshare.cpp
    src/vertices.cpp)
add_library(osculant::occt ALIAS osculant_occt)
set_target_properties(osculant_occt PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(osculant_occt PUBLIC cxx_std_17)
target_include_directories(osculant_occt PUBLIC .)
target_include_directories(osculant_occt SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
# A kernel from conda-forge needs the C++ runtime that lies beside it, which may be newer than the compiler's.
target_link_directories(osculant_occt PUBLIC ${OpenCASCADE_LIBRARY_DIR})
target_link_libraries(osculant_occt PUBLIC
    osculant::osculant TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKShHealing)

if(PROJECT_IS_TOP_LEVEL)
    set(exchange TKCDF TKLCAF TKCAF TKXCAF TKXSBase)
    if(OpenCASCADE_VERSION VERSION_LESS 7.8)
        list(APPEND exchange TKIGES TKSTEP TKSTEPBase TKXDEIGES TKXDESTEP)
    else()
        list(APPEND exchange TKDEIGES TKDESTEP)
    endif()
    add_executable(osculant-occt
        program/command.cpp program/confirm.cpp program/draft.cpp program/holes.cpp program/json.cpp program/main.cpp
        program/picture.cpp program/progress.cpp program/read.cpp program/read_brep.cpp program/read_iges.cpp
        program/read_step.cpp program/report.cpp program/seams.cpp program/system.cpp program/text.cpp
        program/tidy_step.cpp program/view.cpp program/write.cpp program/write_iges.cpp program/write_step.cpp)
    target_link_libraries(osculant-occt PRIVATE osculant_occt ${exchange})
    # The macros of windows.h stay in that one file.
    set_source_files_properties(program/system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    # A crash on a damaged file becomes an exception. OpenCASCADE asks for this only in the configuration it was built in.
    if(MSVC)
        target_compile_options(osculant-occt PRIVATE /EHa)
        target_compile_definitions(osculant-occt PRIVATE _CRT_SECURE_NO_WARNINGS)
    else()
        target_compile_definitions(osculant-occt PRIVATE OCC_CONVERT_SIGNALS)
    endif()

    set(OSCULANT_OCCT_DATA /usr/share/opencascade/data CACHE PATH "OpenCASCADE's sample models, for the tests")
    add_executable(tests EXCLUDE_FROM_ALL ${root}/cpp-tests/main.cpp
        tests/constructed.cpp tests/conversion.cpp tests/fills.cpp tests/holed.cpp tests/inputs.cpp tests/judge.cpp
        tests/manual.cpp tests/models.cpp tests/outputs.cpp tests/program.cpp tests/samples.cpp tests/seams.cpp
        tests/solids.cpp tests/whole_file.cpp)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/docs/opencascade.md)
    file(READ ${root}/docs/opencascade.md page)
    string(REGEX MATCH "```cpp\n([^`]|`[^`])*" example "${page}")
    string(REPLACE "```cpp" "" example "${example}")
    file(CONFIGURE OUTPUT manual_example.inc CONTENT "${example}" @ONLY)
    target_include_directories(tests PRIVATE ${root}/cpp-tests ${CMAKE_CURRENT_BINARY_DIR})
    target_compile_definitions(tests PRIVATE DATA="${OSCULANT_OCCT_DATA}" PROGRAM="$<TARGET_FILE:osculant-occt>")
    target_link_libraries(tests PRIVATE osculant_occt ${exchange} TKBO TKFillet TKMesh TKPrim)
    add_custom_target(check COMMAND tests
        COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/tests/commands.py $<TARGET_FILE:osculant-occt>
        DEPENDS osculant-occt USES_TERMINAL)
endif()
