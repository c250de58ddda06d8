# The examples, which also run as tests, and the benchmarks.
enable_language(C)

file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example_${name} "${source}")
  assay_configure(example_${name})
  target_link_libraries(example_${name} PRIVATE assay::assay)
  target_compile_options(example_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  add_test(NAME "the example ${name} runs" COMMAND example_${name})
endforeach()
add_subdirectory(examples/gate)

foreach(source IN ITEMS generator.c autoregression.cpp)
  cmake_path(GET source STEM name)
  add_library(plugin_${name} MODULE examples/plugins/${source})
  assay_configure(plugin_${name})
  set_target_properties(plugin_${name} PROPERTIES OUTPUT_NAME ${name} PREFIX "")
  target_include_directories(plugin_${name} PRIVATE include)
endforeach()

file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_speed.cpp)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(bench_${name} "${source}")
  assay_configure(bench_${name})
  target_link_libraries(bench_${name} PRIVATE assay::assay Boost::headers)
endforeach()

# Only compiled: the benchmark's user links it with TestU01.
add_library(bench_smallcrush OBJECT bench/smallcrush.cpp)
assay_configure(bench_smallcrush)
target_compile_features(bench_smallcrush PRIVATE cxx_std_20)
