# A project of its own: cmake -S . -B build && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.25)
project(rayleigh LANGUAGES CXX)
enable_testing()

# Assay comes from an installation, or with -DASSAY_REPOSITORY=URL from its sources.
if(ASSAY_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(assay GIT_REPOSITORY "${ASSAY_REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(assay)
elseif(NOT TARGET assay::assay)
  find_package(assay REQUIRED)
endif()

add_executable(write_rayleigh write_rayleigh.cpp)
assay_add_gate(NAME "the example gate passes" FILE assay.toml TARGETS write_rayleigh
  ARGUMENTS --report junit.xml)

find_package(Catch2 QUIET)
if(TARGET Catch2::Catch2WithMain)
  add_executable(with_catch2 with_catch2.cpp)
  target_link_libraries(with_catch2 PRIVATE assay::assay Catch2::Catch2WithMain)
  add_test(NAME "the example passes under Catch2" COMMAND with_catch2)
endif()

find_package(GTest QUIET)
if(GTest_FOUND)
  add_executable(with_googletest with_googletest.cpp)
  target_link_libraries(with_googletest PRIVATE assay::assay GTest::gtest_main)
  add_test(NAME "the example passes under GoogleTest" COMMAND with_googletest)
endif()
