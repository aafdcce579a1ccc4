find_package(Python 3.10 REQUIRED COMPONENTS Interpreter OPTIONAL_COMPONENTS Development.Module)
if(NOT Python_Development.Module_FOUND)
  message(FATAL_ERROR "isogon's Python package needs Python's headers: install python3-dev (apt) or python3-devel (dnf)")
endif()

Python_add_library(_core MODULE bindings.cpp)
isogon_configure(_core)
target_link_libraries(_core PRIVATE isogon_core isogon_gpu)
if(NOT APPLE)
  target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
endif()
# The stable ABI has had the buffer protocol since 3.11, so one module serves that version and all later ones.
if(SKBUILD_SABI_COMPONENT)
  target_compile_definitions(_core PRIVATE Py_LIMITED_API=0x030B0000)
  set_target_properties(_core PROPERTIES SUFFIX .abi3.so)
endif()

install(TARGETS _core LIBRARY DESTINATION isogon COMPONENT python)
install(TARGETS isogon_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
