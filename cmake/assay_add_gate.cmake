# Registers a gate file with CTest:
#
#   assay_add_gate(NAME samplers FILE assay.toml [TARGETS my_program...] [ARGUMENTS --report x.html...])
#
# The folders of the TARGETS are put on the PATH, so that the gate's commands can call them by name.
function(assay_add_gate)
  cmake_parse_arguments(PARSE_ARGV 0 gate "" "NAME;FILE" "TARGETS;ARGUMENTS")
  if(NOT gate_NAME OR NOT gate_FILE OR gate_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "assay_add_gate takes NAME and FILE, and may take TARGETS and ARGUMENTS")
  endif()
  cmake_path(ABSOLUTE_PATH gate_FILE)
  add_test(NAME "${gate_NAME}" COMMAND assay::program gate "${gate_FILE}" --quiet ${gate_ARGUMENTS})
  foreach(target IN LISTS gate_TARGETS)
    set_property(TEST "${gate_NAME}" APPEND PROPERTY
      ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:$<TARGET_FILE_DIR:${target}>")
  endforeach()
endfunction()
