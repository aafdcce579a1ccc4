add_library(isogon_io OBJECT
  control_groups.cpp memory_limit.cpp
  graphviz/dot_geometry.cpp graphviz/dot_settings.cpp graphviz/dot_text.cpp graphviz/neato.cpp graphviz/node_sizes.cpp
  graphviz/painting.cpp
  look/captions.cpp look/fonts.cpp look/own_look.cpp
  picture/density_image.cpp picture/edge_details.cpp picture/marks.cpp picture/png.cpp picture/regions.cpp
  picture/ink.cpp picture/map_colours.cpp picture/map_edges.cpp picture/map_image.cpp picture/map_names.cpp
  picture/segment_bars.cpp
  picture/colouring.cpp picture/html.cpp picture/labels.cpp picture/line_styles.cpp picture/scene.cpp picture/svg.cpp
  read/adjacency_list.cpp read/builder.cpp read/column_names.cpp read/dense_matrix.cpp read/dot.cpp read/dot_size.cpp
  read/edge_list.cpp read/end_columns.cpp read/gexf.cpp read/gexf_markup.cpp read/gfa.cpp read/gml.cpp read/graphml.cpp
  read/integer_edges.cpp read/json.cpp read/map_projection.cpp read/matrix_market.cpp read/metis.cpp read/newick.cpp
  read/nexus.cpp read/nexus_network.cpp read/nexus_splits.cpp read/node_table.cpp read/own_positions.cpp read/pajek.cpp
  read/phylip.cpp read/phyloxml.cpp read/positions.cpp read/read_graph.cpp read/sif.cpp read/signatures.cpp
  read/filters.cpp read/similar_ids.cpp
  read/split_network.cpp read/table_header.cpp read/tree_comments.cpp read/tree_nodes.cpp read/values.cpp
  text/decode.cpp text/decompress.cpp text/escape.cpp text/foreign_formats.cpp text/source.cpp text/strings.cpp
  text/sheet_text.cpp text/table.cpp text/workbook.cpp text/xml.cpp
  write/gexf_writer.cpp write/gml_writer.cpp write/graph_parts.cpp write/graphml_writer.cpp
  write/json_writer.cpp write/output_file.cpp write/table_writer.cpp write/write_drawing.cpp)
isogon_configure(isogon_io)
isogon_compile_quickly_if_sanitized(isogon_io)
target_link_libraries(isogon_core PRIVATE isogon_io)
target_link_libraries(isogon_io PRIVATE
  Iconv::Iconv OpenMP::OpenMP_CXX isogon_expat isogon_fast_float isogon_fmt isogon_json isogon_utfcpp isogon_zlib isogon_zstd)
if(ISOGON_HAS_CGRAPH)
  target_link_libraries(isogon_io PRIVATE PkgConfig::CGRAPH)
  include(CheckCXXSymbolExists)
  set(CMAKE_REQUIRED_LIBRARIES PkgConfig::CGRAPH)
  check_cxx_symbol_exists(agreadline cgraph.h ISOGON_HAS_AGREADLINE)
  target_compile_definitions(isogon_io PRIVATE $<$<BOOL:${ISOGON_HAS_AGREADLINE}>:ISOGON_HAS_AGREADLINE>)
endif()
if(ISOGON_HAS_XLSX)
  target_link_libraries(isogon_io PRIVATE PkgConfig::XLSX)
endif()
if(ISOGON_HAS_CAIRO)
  target_sources(isogon_io PRIVATE picture/cairo_pictures.cpp)
  target_link_libraries(isogon_io PRIVATE PkgConfig::CAIRO)
endif()

file(READ picture/viewer.html ISOGON_VIEWER_PAGE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS picture/viewer.html)
configure_file(picture/viewer_page.h.in picture/viewer_page.h @ONLY)
