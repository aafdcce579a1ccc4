# The settings that every target of the project shares.
function(isogon_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF CUDA_STANDARD 20
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${target} PRIVATE ${isogon_SOURCE_DIR} ${isogon_SOURCE_DIR}/host/include ${isogon_BINARY_DIR})
  target_compile_definitions(${target} PRIVATE ISOGON_VERSION="${isogon_VERSION}"
    $<$<BOOL:${ISOGON_CGRAPH}>:ISOGON_HAS_CGRAPH> $<$<BOOL:${ISOGON_CAIRO}>:ISOGON_HAS_CAIRO>
    $<$<BOOL:${ISOGON_XLSX}>:ISOGON_HAS_XLSX>)

  # No fused multiply-add on any back end: that is what makes their results the same to the bit.
  set(cxx -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno)
  set(cuda --fmad=false -Xcompiler=-Wall,-Wextra --threads=0 -Wno-deprecated-gpu-targets)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")  # A lane's mask is combined with & and |, and on a GPU it is a bool.
    list(APPEND cxx -Wno-unknown-warning-option -Wno-bitwise-instead-of-logical)
  endif()
  # A parent project with no build type would otherwise get unoptimised kernels.
  list(APPEND cxx $<$<CONFIG:>:-O2>)
  if(ISOGON_WERROR)
    list(APPEND cxx -Werror)
    list(APPEND cuda -Werror=all-warnings -Xcompiler=-Werror)
  endif()
  if(ISOGON_SANITIZE)
    list(APPEND cxx -fsanitize=${ISOGON_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    # UBSan's checks of each pointer are slow to build and run, and ASan finds most of what they would.
    # They stay where input is read.
    if(NOT target STREQUAL isogon_io)
      list(APPEND cxx -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
    endif()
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
