if(ISOGON_FUZZ)
  target_compile_options(isogon_core PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(isogon_io PRIVATE -fsanitize=fuzzer-no-link)
  file(GLOB formats RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus fuzz/corpus/*)
  foreach(format IN LISTS formats)
    add_executable(fuzz_${format} fuzz/fuzz_reader.cpp)
    isogon_configure(fuzz_${format})
    target_compile_definitions(fuzz_${format} PRIVATE ISOGON_FUZZ_FORMAT="${format}")
    target_link_libraries(fuzz_${format} PRIVATE isogon_core isogon_gpu)
    target_link_options(fuzz_${format} PRIVATE -fsanitize=fuzzer)
    list(APPEND fuzzers fuzz_${format})
  endforeach()
  add_custom_target(fuzzers DEPENDS ${fuzzers})
  return()
endif()

if(NOT FETCHCONTENT_SOURCE_DIR_GOOGLETEST)
  find_package(GTest 1.11 QUIET CONFIG)
endif()
if(NOT TARGET GTest::gmock_main)
  isogon_fetch(googletest https://github.com/google/googletest/archive/refs/tags/v1.16.0.tar.gz libgmock-dev)
  add_subdirectory(${googletest_SOURCE_DIR} googletest EXCLUDE_FROM_ALL)
endif()
include(GoogleTest)

function(isogon_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PREFIX" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  isogon_configure(${name})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE
    ISOGON_EXAMPLES="${PROJECT_SOURCE_DIR}/examples" ISOGON_FUZZ_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus")
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  isogon_compile_quickly_if_sanitized(${name})
  if(arg_PREFIX)
    set(prefix TEST_PREFIX ${arg_PREFIX})
  endif()
  # Tests run side by side, and a spinning OpenMP thread would starve its neighbour.
  gtest_discover_tests(${name} ${prefix} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

isogon_add_test(unit_tests
  SOURCES kernels/angle_test.cpp kernels/cuda_test.cpp kernels/mma_test.cpp kernels/primitives_test.cpp
          host/annealing_test.cpp host/communities_test.cpp host/graph_test.cpp host/levels_test.cpp
          host/options_test.cpp host/phylogeny_test.cpp host/pipeline_test.cpp host/plan_test.cpp host/quality_test.cpp
          host/louvain_test.cpp host/quality_table_test.cpp host/unfold_test.cpp
          host/mesh_test.cpp host/plane_test.cpp host/sizes_test.cpp io/control_groups_test.cpp
          io/corpus_test.cpp io/guesses_test.cpp io/readers_test.cpp io/tables_test.cpp io/text_test.cpp io/writers_test.cpp
  LIBRARIES isogon_core isogon_gpu isogon_zlib isogon_zstd)
# Apart from the rest, so that it is quick to build for another system.
isogon_add_test(golden_tests SOURCES host/algorithm_id_test.cpp LIBRARIES isogon_core isogon_gpu)
isogon_add_test(api_tests SOURCES host/api_test.cpp LIBRARIES isogon::isogon Threads::Threads)

add_subdirectory(ptx)

foreach(preload full_disk timed_signal)
  add_library(${preload} MODULE cli/${preload}.cpp)
  target_compile_features(${preload} PRIVATE cxx_std_20)
  target_link_libraries(${preload} PRIVATE ${CMAKE_DL_LIBS})
endforeach()

# The system's Python has the packages that the system installed, whichever one is first on the path.
find_program(ISOGON_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(subject command checkpoints formats pipelines keeping pictures maps graphviz faulty_graphviz structure workbooks batch docs layers building ${gpu_subjects})
  add_test(NAME cli.${subject} COMMAND ${ISOGON_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_${subject}.py)
  set_tests_properties(cli.${subject} PROPERTIES TIMEOUT 900 COST 100 ENVIRONMENT "ISOGON_BUILD=${PROJECT_BINARY_DIR};OMP_WAIT_POLICY=passive")
endforeach()
