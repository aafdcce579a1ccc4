add_library(ptx_interpreter STATIC arithmetic.cpp launch.cpp operations.cpp parser.cpp)
isogon_configure(ptx_interpreter)
isogon_compile_quickly_if_sanitized(ptx_interpreter)
isogon_add_test(interpreter_tests SOURCES interpreter_test.cpp LIBRARIES ptx_interpreter)
if(NOT ISOGON_INTERPRET_PTX)
  return()
endif()

# The CUDA back end as nvcc compiles it, with the interpreter in place of the runtime.
add_library(interpreted_gpu STATIC runtime.cpp ${PROJECT_SOURCE_DIR}/kernels/cuda/cuda_backend.cu)
isogon_configure(interpreted_gpu)
set_target_properties(interpreted_gpu PROPERTIES
  CUDA_ARCHITECTURES "75-virtual;80-virtual;120-virtual" CUDA_RUNTIME_LIBRARY None)
target_compile_options(interpreted_gpu PRIVATE $<$<COMPILE_LANGUAGE:CUDA>:-Xfatbin=-compress=false>)
target_include_directories(interpreted_gpu SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(interpreted_gpu PRIVATE ptx_interpreter ${CMAKE_DL_LIBS})

isogon_add_test(device_tests PREFIX "Interpreted."
  SOURCES ../kernels/cuda_test.cpp device_test.cpp LIBRARIES interpreted_gpu isogon_core)
# Those run compute_80's code.
foreach(target 75 120)
  add_test(NAME Interpreted.compute_${target} COMMAND device_tests --gtest_filter=Cuda.Agrees*:Cuda.Sorts*)
  set_tests_properties(Interpreted.compute_${target} PROPERTIES
    TIMEOUT 600 COST 100 ENVIRONMENT "ISOGON_PTX_TARGET=${target};OMP_WAIT_POLICY=passive")
endforeach()

add_executable(isogon_interpreted)
isogon_configure(isogon_interpreted)
target_link_libraries(isogon_interpreted PRIVATE isogon_command interpreted_gpu isogon_core)
set(gpu_subjects gpu PARENT_SCOPE)
