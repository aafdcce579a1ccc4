# Only a compiler, CMake and OpenMP are required. Other libraries are fetched if they are missing, or are optional.
include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)

# Apple's compiler has no OpenMP library, and Homebrew keeps its own off the search path.
if(APPLE AND NOT DEFINED OpenMP_ROOT)
  execute_process(COMMAND brew --prefix libomp OUTPUT_VARIABLE OpenMP_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
find_package(OpenMP COMPONENTS CXX)
if(NOT OpenMP_CXX_FOUND)
  isogon_package_advice(libomp-dev advice)
  message(FATAL_ERROR "isogon needs OpenMP, which this compiler lacks: ${advice}")
endif()
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)  # It comes with the C library, or with macOS.

set(github https://github.com)
isogon_require(eigen HEADER Eigen/Core FOLDERS eigen3 CONDITION "EIGEN_VERSION_AT_LEAST(3, 4, 0)" PACKAGE libeigen3-dev
  URL https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz)
# Current Clang cannot compile some of its releases, which only a call shows.
isogon_require(fmt HEADER fmt/format.h CONDITION "FMT_VERSION >= 90000"
  PROBE "(void)fmt::format(\"{:.2f} {}\", 1.0, 2)" PACKAGE libfmt-dev
  URL ${github}/fmtlib/fmt/archive/refs/tags/11.2.0.tar.gz INCLUDE include)
# Its shared library changes name with each major release, which would tie a build to one machine.
target_compile_definitions(isogon_fmt INTERFACE FMT_HEADER_ONLY)
isogon_require(cli11 HEADER CLI/Version.hpp CONDITION "CLI11_VERSION_MAJOR * 100 + CLI11_VERSION_MINOR >= 201"
  PACKAGE libcli11-dev URL ${github}/CLIUtils/CLI11/archive/refs/tags/v2.4.1.tar.gz INCLUDE include)
isogon_require(json HEADER nlohmann/json.hpp
  CONDITION "NLOHMANN_JSON_VERSION_MAJOR * 100 + NLOHMANN_JSON_VERSION_MINOR >= 310" PACKAGE nlohmann-json3-dev
  URL ${github}/nlohmann/json/archive/refs/tags/v3.11.3.tar.gz INCLUDE include)
isogon_require(fast_float HEADER fast_float/fast_float.h PACKAGE libfast-float-dev
  URL ${github}/fastfloat/fast_float/archive/refs/tags/v8.0.0.tar.gz INCLUDE include)
isogon_require(nanoflann HEADER nanoflann.hpp CONDITION "NANOFLANN_VERSION >= 0x142" PACKAGE libnanoflann-dev
  URL ${github}/jlblancoc/nanoflann/archive/refs/tags/v1.7.1.tar.gz INCLUDE include)
isogon_require(utfcpp HEADER utf8/cpp11.h FOLDERS utf8cpp PACKAGE libutfcpp-dev
  URL ${github}/nemtrif/utfcpp/archive/refs/tags/v4.0.5.tar.gz INCLUDE source)
isogon_require(xxhash HEADER xxhash.h LIBRARY xxhash CONDITION "XXH_VERSION_NUMBER >= 800" PACKAGE libxxhash-dev
  URL ${github}/Cyan4973/xxHash/archive/refs/tags/v0.8.3.tar.gz SOURCES xxhash.c)
isogon_require(zlib HEADER zlib.h LIBRARY z PACKAGE zlib1g-dev
  URL ${github}/madler/zlib/archive/refs/tags/v1.3.1.tar.gz SOURCES *.c EXCLUDE "gz[a-z]+.c")
isogon_require(zstd HEADER zstd.h LIBRARY zstd CONDITION "ZSTD_VERSION_NUMBER >= 10400" PACKAGE libzstd-dev
  URL ${github}/facebook/zstd/archive/refs/tags/v1.5.7.tar.gz INCLUDE lib
  SOURCES lib/common/*.c lib/compress/*.c lib/decompress/*.c)
if(TARGET fetched_zstd)
  target_compile_definitions(fetched_zstd PRIVATE ZSTD_DISABLE_ASM)
endif()

isogon_require(planarity HEADER graphLib.h graphStructures.h FOLDERS planarity LIBRARY planarity PACKAGE libplanarity-dev
  URL ${github}/graph-algorithms/edge-addition-planarity-suite/archive/refs/tags/Version_3.0.2.0.tar.gz INCLUDE c
  SOURCES c/*.c EXCLUDE "planarity[A-Za-z]*.c")

isogon_require(expat HEADER expat.h LIBRARY expat PACKAGE libexpat1-dev
  URL ${github}/libexpat/libexpat/archive/refs/tags/R_2_9_0.tar.gz INCLUDE expat/lib)
if(expat_SOURCE_DIR)  # It has settings that only its own build files can work out.
  foreach(part TOOLS EXAMPLES TESTS DOCS PKGCONFIG)
    set(EXPAT_BUILD_${part} OFF CACHE BOOL "")
  endforeach()
  set(EXPAT_SHARED_LIBS OFF CACHE BOOL "")
  add_subdirectory(${expat_SOURCE_DIR}/expat expat EXCLUDE_FROM_ALL)
  set_target_properties(expat PROPERTIES UNITY_BUILD OFF POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(isogon_expat INTERFACE expat)
endif()

find_package(PkgConfig QUIET)
isogon_optional(CGRAPH libcgraph libgraphviz-dev "DOT input")
isogon_optional(XLSX libzip libzip-dev "Excel input")
isogon_optional(CAIRO pangocairo libpango1.0-dev "PNG and PDF output")
