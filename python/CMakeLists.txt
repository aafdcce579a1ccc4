execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS bindings.cpp)
isogon_configure(_core)
target_link_libraries(_core PRIVATE isogon_core isogon_gpu)

install(TARGETS _core LIBRARY DESTINATION isogon COMPONENT python)
install(TARGETS isogon_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
