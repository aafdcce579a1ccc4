# The settings that every target of the project shares.
function(isogon_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF CUDA_STANDARD 20
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON CXX_SCAN_FOR_MODULES OFF)
  target_include_directories(${target} PRIVATE ${isogon_SOURCE_DIR} ${isogon_SOURCE_DIR}/host/include ${isogon_BINARY_DIR})
  target_compile_definitions(${target} PRIVATE ISOGON_VERSION="${isogon_VERSION}"
    $<$<BOOL:${ISOGON_HAS_CGRAPH}>:ISOGON_HAS_CGRAPH> $<$<BOOL:${ISOGON_HAS_CAIRO}>:ISOGON_HAS_CAIRO>
    $<$<BOOL:${ISOGON_HAS_XLSX}>:ISOGON_HAS_XLSX>)

  # No fused multiply-add on any back end: that is what makes their results the same to the bit.
  set(cxx -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno)
  set(cuda --fmad=false -Xcompiler=-Wall,-Wextra --threads=0 -Wno-deprecated-gpu-targets)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    list(APPEND cxx -include${isogon_SOURCE_DIR}/cmake/unfused_neon.h)
    # A lane's mask is combined with & and |, and on a GPU it is a bool.
    list(APPEND cxx -Wno-unknown-warning-option -Wno-bitwise-instead-of-logical)
  else()
    list(APPEND cxx -U__ARM_FEATURE_FMA)  # Eigen asks for it by name wherever this macro offers it.
  endif()
  # A parent project with no build type would otherwise get unoptimised kernels.
  list(APPEND cxx $<$<CONFIG:>:-O2>)
  if(ISOGON_WERROR)
    list(APPEND cxx -Werror)
    list(APPEND cuda -Werror=all-warnings -Xcompiler=-Werror)
  endif()
  if(ISOGON_SANITIZE)
    list(APPEND cxx -fsanitize=${ISOGON_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=${ISOGON_SANITIZE})
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${cxx}>" "$<$<COMPILE_LANGUAGE:CUDA>:${cuda}>")
endfunction()

# For code that is not hot in the tests: with the sanitizers, optimising it takes longer than running it slowly.
function(isogon_compile_quickly_if_sanitized target)
  if(ISOGON_SANITIZE AND NOT ISOGON_FUZZ)
    target_compile_options(${target} PRIVATE -O0)
  endif()
endfunction()
