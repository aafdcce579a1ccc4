target_sources(isogon_core PRIVATE
  angle/angle_phase.cpp angle/annealing.cpp angle/edge_index.cpp angle/mma_solver.cpp angle/paper_embedder.cpp
  angle/part_overlaps.cpp angle/schedule.cpp angle/spacing.cpp
  confined/cuts.cpp confined/descent.cpp confined/flow_layout.cpp confined/separation.cpp confined/tied_graph.cpp
  confined/tiling.cpp
  geometry/coincidence.cpp geometry/detours.cpp geometry/exact.cpp geometry/group_tree.cpp geometry/orientation.cpp
  geometry/plane_sweep.cpp geometry/point_tree.cpp geometry/segment_tree.cpp geometry/shape_grid.cpp
  communities/louvain.cpp communities/map_layout.cpp communities/map_level.cpp communities/pieces.cpp
  communities/support.cpp
  global/closed_form.cpp global/coarsen.cpp global/hierarchy.cpp global/level.cpp
  global/multilevel.cpp global/race.cpp global/radial.cpp global/relax.cpp global/repulsion.cpp global/stress.cpp
  graph/components.cpp graph/derived.cpp graph/document.cpp graph/flow_order.cpp graph/graph.cpp graph/paths.cpp
  graph/search_forest.cpp
  job/checkpoint.cpp job/checkpoint_v1.cpp job/communities.cpp job/files.cpp job/fingerprint.cpp job/job.cpp job/many.cpp job/messages.cpp
  job/option_table.cpp job/output.cpp job/shared_gpus.cpp job/sizes.cpp job/structure.cpp job/workers.cpp
  lengths/attainable.cpp lengths/cuts.cpp lengths/edge_sets.cpp lengths/fit_lengths.cpp lengths/flatness.cpp lengths/smooth_strain.cpp lengths/unfold.cpp
  lengths/linkage_plan.cpp lengths/moving_side.cpp lengths/phylogeny.cpp lengths/turn_branches.cpp lengths/untangle.cpp
  metrics/clearance.cpp metrics/metrics.cpp metrics/purity.cpp metrics/stars.cpp
  pipeline/angle_stages.cpp pipeline/choose_backend.cpp pipeline/community_test.cpp pipeline/corners.cpp pipeline/confined_stages.cpp
  pipeline/crossing_stages.cpp pipeline/given_positions.cpp pipeline/initial_stages.cpp pipeline/length_stages.cpp
  pipeline/overlap_stage.cpp pipeline/packing.cpp pipeline/page.cpp pipeline/parts.cpp pipeline/pipeline.cpp
  pipeline/plan.cpp pipeline/plane_promise.cpp pipeline/problem.cpp pipeline/recipe.cpp pipeline/score.cpp
  pipeline/stages.cpp pipeline/traits.cpp
  plane/choose_embedding.cpp plane/contraction.cpp plane/embedding.cpp plane/face_flips.cpp plane/grid_drawing.cpp
  plane/hanging_trees.cpp plane/planarity.cpp plane/plane_layout.cpp plane/plane_relax.cpp plane/triangulation.cpp
  plane/vertex_split.cpp
  selftest/comparison.cpp selftest/generators.cpp
  stage/run.cpp)
target_link_libraries(isogon_core PRIVATE isogon_eigen isogon_json isogon_nanoflann isogon_planarity isogon_xxhash)
# The library's header defines macros with common names.
set_source_files_properties(plane/planarity.cpp TARGET_DIRECTORY isogon_core PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(isogon SHARED api/drawing.cpp api/graph.cpp api/layout.cpp)
add_library(isogon::isogon ALIAS isogon)
isogon_configure(isogon)
target_link_libraries(isogon PRIVATE isogon_core isogon_gpu)
if(NOT APPLE)
  target_link_options(isogon PRIVATE LINKER:--exclude-libs,ALL)
endif()
target_compile_features(isogon PUBLIC cxx_std_20)
target_include_directories(isogon PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(isogon PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# Apart from the executable, so that the tests can also link it with the PTX interpreter.
add_library(isogon_command OBJECT
  cli/batch.cpp cli/devices.cpp cli/draw.cpp cli/info.cpp cli/layout.cpp cli/metrics.cpp cli/mma.cpp cli/selftest.cpp
  cli/status.cpp cli/console.cpp cli/flags.cpp cli/main.cpp
  cli/report.cpp cli/signals.cpp cli/batch/allocation.cpp cli/batch/ancestry.cpp cli/batch/manifest.cpp cli/batch/plan.cpp
  cli/batch/records.cpp cli/batch/runner.cpp cli/batch/task_run.cpp)
isogon_configure(isogon_command)
target_link_libraries(isogon_command PRIVATE isogon_core isogon_cli11 isogon_json)
# Nothing here is hot, and most of the time to compile it goes to CLI11's and the JSON library's headers.
target_compile_options(isogon_command PRIVATE $<$<CONFIG:Release>:-O1>)
isogon_compile_quickly_if_sanitized(isogon_command)
set_target_properties(isogon_command PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(isogon_cli)
isogon_configure(isogon_cli)
target_link_libraries(isogon_cli PRIVATE isogon_command isogon_core isogon_gpu)
set_target_properties(isogon_cli PROPERTIES OUTPUT_NAME isogon RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
