find_package(Catch2 REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(assay_tests ${test_sources})
assay_configure(assay_tests)
assay_compile_by_folder(assay_tests "${test_sources}")
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(assay_tests assay_program plugin_generator plugin_autoregression)
target_compile_options(assay_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(assay_tests PRIVATE
  ${assay_vector_targets}
  ASSAY_CATCH_VERSION=${Catch2_VERSION_MAJOR}
  ASSAY_EXAMPLES="${PROJECT_SOURCE_DIR}/examples"
  ASSAY_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures"
  ASSAY_PROGRAM_FOLDER="$<TARGET_FILE_DIR:assay_program>")
target_link_libraries(assay_tests PRIVATE
  assay::assay hwy::hwy nlohmann_json::nlohmann_json
  $<IF:$<VERSION_LESS:${Catch2_VERSION},3>,Catch2::Catch2,Catch2::Catch2WithMain>)

include(Catch)
catch_discover_tests(assay_tests PROPERTIES TIMEOUT 900)

file(GLOB gates CONFIGURE_DEPENDS gates/*.toml)
foreach(gate IN LISTS gates)
  cmake_path(GET gate STEM name)
  assay_add_gate(NAME "the gate of ${name} passes" FILE "${gate}")
endforeach()

file(GLOB calibrations CONFIGURE_DEPENDS calibration/*.toml)
foreach(gate IN LISTS calibrations)
  cmake_path(GET gate STEM name)
  add_test(NAME "${name} keep the false-alarm rate" COMMAND assay_program calibrate "${gate}" --seeds 8)
endforeach()

if(TARGET assay_mpi)
  target_compile_definitions(assay_tests PRIVATE ASSAY_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()

add_test(NAME "the README's commands work"
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/readme_commands" "$<TARGET_FILE_DIR:assay_program>")
