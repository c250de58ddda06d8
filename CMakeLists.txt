cmake_minimum_required(VERSION 3.25)
project(assay VERSION 0.2.0 LANGUAGES CXX)

option(ASSAY_BUILD_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(ASSAY_INSTALL "Make the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(ASSAY_MPI "Build the module for mpirun, if MPI is found" ${PROJECT_IS_TOP_LEVEL})
option(ASSAY_UNITY_BUILD "Compile the sources of a folder together" ON)
option(ASSAY_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
include(GNUInstallDirs)
include(cmake/assay_add_gate.cmake)

# Settings for the project's own code, which consumers do not inherit. Without contraction, every
# instruction set rounds alike.
function(assay_configure target)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE fmt::fmt)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -ffp-contract=off
    $<$<BOOL:${ASSAY_WARNINGS_AS_ERRORS}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # It misfires inside std::string.
  endif()
endfunction()

# Most of the compile time goes to headers, so the sources of a folder are compiled together.
# Highway's kernels include themselves once for each target, and stay apart.
function(assay_compile_by_folder target sources)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ASSAY_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    string(REPLACE "/" "_" group "${folder}")
    if(NOT group MATCHES "^(src|test)_simd$")
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
    endif()
  endforeach()
endfunction()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
  generators/*.cpp reports/*.cpp samplers/*.cpp src/*.cpp tests_battery/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/(cli|mpi)/[^/]*$")
# These folders only parse, plan and write, and compile in half the time with less optimisation.
set(unhurried_folders
  "/(reports|src/(campaign|judge|spec|support))/|/subjects/(common|estimator|mcmc|process|sampler)/")
set(unhurried_sources ${library_sources})
list(FILTER unhurried_sources INCLUDE REGEX "${unhurried_folders}")
list(FILTER library_sources EXCLUDE REGEX "${unhurried_folders}")
add_library(assay_unhurried OBJECT ${unhurried_sources})
add_library(assay STATIC ${library_sources} $<TARGET_OBJECTS:assay_unhurried>)
add_library(assay::assay ALIAS assay)
assay_compile_by_folder(assay_unhurried "${unhurried_sources}")
assay_compile_by_folder(assay "${library_sources}")
# AVX3_DL brings vector population counts and carry-less products.
set(assay_vector_targets HWY_WANT_AVX3_DL HWY_DISABLED_TARGETS=HWY_SSSE3)
foreach(target IN ITEMS assay assay_unhurried)
  assay_configure(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  target_link_libraries(${target} PRIVATE
    "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen;nlohmann_json::nlohmann_json>"
    hwy::hwy hwy::hwy_contrib LibArchive::LibArchive muparser::muparser TBB::tbb Threads::Threads
    ZLIB::ZLIB
    tomlplusplus::tomlplusplus ${CMAKE_DL_LIBS})
  # Inside a project without a build type, tests would otherwise take ten times as long.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O1>)
  target_compile_definitions(${target} PRIVATE ${assay_vector_targets})
endforeach()
set_source_files_properties(src/judge/result.cpp PROPERTIES
  COMPILE_DEFINITIONS "ASSAY_VERSION=\"${PROJECT_VERSION}\"")
target_compile_options(assay_unhurried PRIVATE $<$<CONFIG:Release>:-O1>)

include(cmake/embed_batteries.cmake)
assay_embed_batteries(assay quick standard deep)

file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(assay_program ${program_sources})
add_executable(assay::program ALIAS assay_program)
assay_configure(assay_program)
set_target_properties(assay_program PROPERTIES OUTPUT_NAME assay)
assay_compile_by_folder(assay_program "${program_sources}")
target_link_libraries(assay_program PRIVATE assay::assay CLI11::CLI11 spdlog::spdlog)
target_compile_options(assay_program PRIVATE $<$<CONFIG:Release>:-O1>)

set(assay_module_folder "${CMAKE_INSTALL_LIBDIR}/assay")
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}"
  OUTPUT_VARIABLE libraries_from_program)
target_compile_definitions(assay_program PRIVATE
  "ASSAY_MODULE_FOLDER=\"${libraries_from_program}/assay\"")
if(ASSAY_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(ASSAY_MPI AND MPI_CXX_FOUND)
  add_library(assay_mpi MODULE src/mpi/module.cpp)
  assay_configure(assay_mpi)
  set_target_properties(assay_mpi PROPERTIES OUTPUT_NAME assay-mpi PREFIX "")
  target_compile_features(assay_mpi PRIVATE cxx_std_20)
  target_link_libraries(assay_mpi PRIVATE MPI::MPI_CXX)
  add_dependencies(assay_program assay_mpi)
endif()

if(ASSAY_INSTALL)
  include(cmake/install.cmake)
endif()
if(ASSAY_BUILD_TESTS)
  enable_testing()
  include(cmake/examples.cmake)
  add_subdirectory(test)
  add_subdirectory(fuzz)
endif()
