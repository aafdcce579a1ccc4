# ogdf_peer.cpp is built by bench/run, against the OGDF that it installs.
find_package(benchmark REQUIRED)

add_executable(kernel_benchmarks kernel_benchmarks.cpp)
isogon_configure(kernel_benchmarks)
target_link_libraries(kernel_benchmarks PRIVATE isogon_core isogon_gpu benchmark::benchmark)

add_executable(isogon_generate generate.cpp)
isogon_configure(isogon_generate)
target_link_libraries(isogon_generate PRIVATE isogon_core isogon_gpu)

foreach(program checkpoint_gaps count_work)
  add_executable(${program} ${program}.cpp)
  isogon_configure(${program})
  target_link_libraries(${program} PRIVATE isogon_core isogon_gpu)
endforeach()
target_link_options(count_work PRIVATE LINKER:--wrap=GOMP_parallel)

if(ISOGON_TESTS)
  add_test(NAME bench.counts COMMAND count_work ${PROJECT_SOURCE_DIR}/examples/town.edges counted.csv)
  set_tests_properties(bench.counts PROPERTIES PASS_REGULAR_EXPRESSION "launches [1-9].*waits [1-9]")
  add_test(NAME bench.overlaps COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/overlaps.py --build ${PROJECT_BINARY_DIR}
    --out ${CMAKE_CURRENT_BINARY_DIR}/smoke-overlaps --repeats 1 tree:30)
  add_test(NAME bench.kernels COMMAND kernel_benchmarks 400 --benchmark_min_time=0.01)
  add_test(NAME bench.compare COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/compare.py --build ${PROJECT_BINARY_DIR}
    --out ${CMAKE_CURRENT_BINARY_DIR}/smoke --engines default,fast,sfdp --no-plot road:200 tree:100)
endif()
