# One copy of the kernels for each instruction set. The plainest come first, so that if the linker is ever left to
# choose between copies of an inline function, it takes one that every processor runs.
function(isogon_add_isa name width)
  add_library(isogon_${name} OBJECT cpu/families/angle.cpp cpu/families/lengths.cpp cpu/families/linkage.cpp
    cpu/families/maps.cpp cpu/families/mma.cpp cpu/families/plane.cpp cpu/families/springs.cpp cpu/run_items.cpp)
  isogon_configure(isogon_${name})
  target_compile_definitions(isogon_${name} PRIVATE ISOGON_ISA=${name} ISOGON_VECTOR_WIDTH=${width})
  target_compile_options(isogon_${name} PRIVATE -Wno-psabi ${ARGN})
  # With UBSan's pointer checks, each copy takes over five minutes to compile. The PTX interpreter checks each
  # address that the same kernels use.
  if(ISOGON_SANITIZE)
    target_compile_options(isogon_${name} PRIVATE -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
  endif()
  target_sources(isogon_core PRIVATE $<TARGET_OBJECTS:isogon_${name}>)
endfunction()

target_sources(isogon_core PRIVATE cpu/cpu_backend.cpp cpu/huge_pages.cpp cpu/radix_sort.cpp cuda/bundling_backend.cpp
  cuda/shared_device.cpp)
isogon_add_isa(baseline 4)
if(NOT ISOGON_FEW_VECTOR_LEVELS)
  # Sanitising the scalar copy is slow to compile, and the other copies cover the same source.
  isogon_add_isa(scalar 1 -fno-tree-vectorize -fno-tree-slp-vectorize -fno-sanitize=all)
  target_compile_definitions(isogon_core PRIVATE ISOGON_ALL_VECTOR_LEVELS)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  if(NOT ISOGON_FEW_VECTOR_LEVELS)
    isogon_add_isa(avx2 8 -mavx2)
  endif()
  # GCC 12 fuses the multiply and add of a complex product when it vectorises one, whatever -ffp-contract says.
  isogon_add_isa(avx512 16 -mavx512f -mavx512dq -mavx512vl -fno-tree-slp-vectorize)
endif()

# The choice of CUDA back end is a library of its own, so that the tests can put an interpreted one in its place.
if(ISOGON_CUDA)
  add_library(isogon_gpu STATIC cuda/cuda_backend.cu)
  # The static runtime looks for the driver only when it is first used, so the binary starts without one.
  set_target_properties(isogon_gpu PROPERTIES CUDA_RUNTIME_LIBRARY None)
  target_link_libraries(isogon_gpu PRIVATE CUDA::cudart_static)
else()
  add_library(isogon_gpu STATIC cuda/without_cuda.cpp)
endif()
isogon_configure(isogon_gpu)
