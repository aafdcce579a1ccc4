#include "host/job/output.h"

#include "host/pipeline/pipeline.h"
#include "io/look/own_look.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {

std::vector<std::string> write_output(const io::Product& product, const std::string& path) {
  const Drawing& drawing = product.drawing;
  if (!drawing.is_adjustable || !io::is_one_of(io::output_format(path, product.options), {"dot", "gv"}))
    return io::write_drawing(product, path);
  Graph graph = product.graph;
  graph.shapes = io::graphviz_shapes(product.document);
  // As a run that is resumed with all but its last stages done.
  const LayoutResult roomy =
      lay_out(*kernels::make_cpu_backend(), graph, {drawing.positions, {}, true}, {.bends = drawing.bends_per_edge}, {},
              DrawingSoFar{Milestone::refined, 1, drawing.positions});
  return io::write_drawing({product.document, product.graph, roomy.drawing, product.options}, path);
}

}  // namespace isogon::host
