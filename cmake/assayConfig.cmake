# find_package(assay) gives the library assay::assay, the program assay::program, and assay_add_gate.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(LibArchive)
find_dependency(ZLIB)
find_dependency(muparser)
find_dependency(TBB)
find_dependency(Threads)
find_dependency(tomlplusplus)

include("${CMAKE_CURRENT_LIST_DIR}/assayTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/assay_add_gate.cmake")
