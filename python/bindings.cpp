// isogon._core: arrays in and out of the job that the command runs. The package around it does all else.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "host/angle/mma_solver.h"
#include "host/job/files.h"
#include "host/job/many.h"
#include "host/job/sizes.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/validate.h"
#include "isogon/error.h"
#include "kernels/cpu/cpu_backend.h"
#include "python/aside.h"

namespace isogon::python {
namespace {

namespace nb = nanobind;
using host::Vertex;
using Numbers = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Points = nb::ndarray<const double, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
using Ends = nb::ndarray<const std::uint32_t, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
using Texts = std::vector<std::string>;

/// A graph with all that one call says about it.
struct Request {
  host::Job job;
  host::Input input;
  bool has_graph = false;

  /// Left until the work is on its own thread.
  void build_graph() {
    if (std::exchange(has_graph, true)) return;
    input.graph = input.document.graph();
  }
  Vertex size() const { return input.document.size(); }
};
using Shared = std::shared_ptr<Request>;

host::Positions positions_of(const Points& points, std::size_t size) {
  if (points.shape(0) != size)
    throw Error(fmt::format("there are {} positions for {} vertices", points.shape(0), size));
  host::Positions positions(size);
  for (std::size_t v = 0; v < size; ++v) positions[v] = {points(v, 0), points(v, 1)};
  return positions;
}

nb::object array_of(host::Positions positions) {
  // NumPy wants an address even for no rows.
  positions.reserve(1);
  auto* kept = new host::Positions(std::move(positions));
  const nb::capsule owner(kept, [](void* memory) noexcept { delete static_cast<host::Positions*>(memory); });
  return nb::ndarray<nb::numpy, double>(kept->data(), {kept->size(), 2}, owner).cast();
}

std::vector<double> numbers_of(const std::optional<Numbers>& numbers, std::size_t size) {
  if (numbers && numbers->size() != size)
    throw Error(fmt::format("there are {} values where {} are needed", numbers->size(), size));
  return numbers ? std::vector(numbers->data(), numbers->data() + size) : std::vector<double>();
}

Shared from_arrays(Vertex size, const Ends& ends, const std::optional<Numbers>& lengths,
                   const std::optional<Numbers>& weights, bool is_directed, const std::optional<Texts>& ids) {
  if (size > host::kMaxVertices || (ids && ids->size() != size))
    throw Error("there are too many vertices, or too few ids");
  const auto request = std::make_shared<Request>();
  host::Document& document = request->input.document;
  document.edges.resize(ends.shape(0));
  for (std::size_t e = 0; e < ends.shape(0); ++e) {
    document.edges[e] = {ends(e, 0), ends(e, 1)};
    if (std::max(ends(e, 0), ends(e, 1)) >= size)
      throw Error(fmt::format("edge {} ends at no vertex among {}", e, size));
  }
  document.directed.assign(ends.shape(0), is_directed);
  document.lengths = numbers_of(lengths, ends.shape(0));
  document.weights = numbers_of(weights, ends.shape(0));
  if (std::ranges::none_of(document.lengths, [](double length) { return length > 0; })) document.lengths = {};
  for (Vertex v = 0; v < size; ++v) ids ? document.ids.push_back((*ids)[v]) : document.ids.push_number(v);
  return request;
}

Shared from_file(const nb::bytes& path, const std::map<std::string, std::string>& settings) {
  const auto request = std::make_shared<Request>();
  host::Job& job = request->job;
  job.input.assign(path.c_str(), path.size());
  for (const auto& [name, field] : {std::pair{"format", &job.read.format},
                                    {"length", &job.read.length},
                                    {"weight", &job.read.weight},
                                    {"source", &job.read.source_column},
                                    {"target", &job.read.target_column},
                                    {"nodes", &job.read.nodes},
                                    {"init", &job.init},
                                    {"pin", &job.pin}})
    if (settings.contains(name)) *field = settings.at(name);
  job.read.invert_length = settings.contains("invert_length");
  run_aside([request](Errand& /*errand*/) { request->input = load_input(request->job); });
  request->has_graph = true;
  return request;
}

void set_attribute(Request& request, const std::string& name, const std::vector<std::optional<std::string>>& texts,
                   bool of_edges) {
  host::Document& document = request.input.document;
  if (texts.size() != (of_edges ? document.edges.size() : document.size()))
    throw Error(fmt::format("{} has the wrong number of values", name));
  host::Attribute& attribute = (of_edges ? document.edge_attributes : document.vertex_attributes).emplace_back(name);
  for (host::Index owner = 0; const std::optional<std::string>& text : texts) {
    if (text) attribute.set(owner, io::infer_value(*text));
    ++owner;
  }
  attribute.seal();
}

void place(Request& request, const Points& points, bool pin) {
  for (Vertex v = 0; const host::Vec2d& at : positions_of(points, request.size())) {
    if (host::is_finite(at)) request.input.constraints.place(request.size(), v, at, pin);
    ++v;
  }
}

template <class Value>
void take(const nb::dict& keywords, const char* key, Value& value) {
  if (keywords.contains(key) && !nb::try_cast(keywords[key], value))
    throw nb::type_error(fmt::format("{} cannot be {}", key, nb::repr(keywords[key]).c_str()).c_str());
}

template <class Choice>
Choice choice_of(const nb::dict& keywords, const char* key, std::initializer_list<std::string_view> names) {
  std::string name;
  take(keywords, key, name);
  const auto* const found = std::ranges::find(names, name);
  if (found == names.end())
    throw Error(fmt::format("{} is '{}', but must be one of {}", key, name, fmt::join(names, ", ")));
  return static_cast<Choice>(found - names.begin());
}

void set_options(Request& request, const nb::dict& keywords) {
  Options& options = request.job.options;
  if (keywords.contains("preset"))
    options.preset = choice_of<Preset>(keywords, "preset", {"fast", "default", "quality", "paper"});
  if (keywords.contains("model"))
    options.model = choice_of<Model>(keywords, "model", {"auto", "springs", "communities"});
  if (keywords.contains("backend")) options.backend = choice_of<Backend>(keywords, "backend", {"auto", "cpu", "cuda"});
  take(keywords, "seed", options.seed);
  take(keywords, "threads", options.threads);
  take(keywords, "device", options.device);
  take(keywords, "iterations", options.iterations);
  take(keywords, "radius", options.radius);
  take(keywords, "grid", options.grid);
  take(keywords, "length_tolerance", options.length_tolerance);
  take(keywords, "min_length", options.min_length);
  take(keywords, "no_new_crossings", options.no_new_crossings);
  take(keywords, "plane", options.plane);
  take(keywords, "restarts", options.restarts);
  take(keywords, "time_limit", options.time_limit);
  take(keywords, "size", options.size);
  take(keywords, "color_by", request.job.write.color_by);
  take(keywords, "label_by", request.job.write.label_by);
  take(keywords, "background", request.job.write.background);
  take(keywords, "picture_size", request.job.write.picture_size);
  host::validate(options);
}

/// The positions of each, and all the warnings.
nb::tuple lay_out_all(const std::vector<Shared>& requests, const nb::object& show) {
  auto [drawings, warnings] = run_aside(
      [requests](Errand& errand) {
        const auto subject_of = [&](std::size_t i) {
          requests[i]->build_graph();
          return host::subject_of(requests[i]->job, requests[i]->input);
        };
        return host::run_jobs(requests.size(), requests.empty() ? Options() : requests[0]->job.options, subject_of,
                              std::bind_front(&Errand::report, &errand));
      },
      show);
  nb::list arrays;
  for (host::Drawing& drawing : drawings) arrays.append(array_of(std::move(drawing.positions)));
  return nb::make_tuple(arrays, warnings);
}

nb::dict measure(const Shared& request, const Points& points) {
  const Metrics metrics = run_aside([request, positions = positions_of(points, request->size())](Errand& /*errand*/) {
    request->build_graph();
    return host::measure(request->input.graph, positions);
  });
  nb::dict figures;
  for (const auto& [name, value] : {std::pair{"angle", metrics.angle},
                                    {"angle_p05", metrics.angle_p05},
                                    {"min_angle", metrics.min_angle},
                                    {"length_error", metrics.length_error},
                                    {"stress", metrics.stress},
                                    {"neighbourhood", metrics.neighbourhood},
                                    {"crowding", metrics.crowding},
                                    {"clearance", metrics.clearance},
                                    {"clearance_p01", metrics.clearance_p01}})
    figures[name] = value;
  figures["crossings"] = metrics.crossings;
  figures["crossings_exact"] = metrics.crossings_exact;
  return figures;
}

Texts write(const Shared& request, const Points& points, const nb::bytes& path) {
  request->job.outputs = {std::string(path.c_str(), path.size())};
  return run_aside([request, positions = positions_of(points, request->size())](Errand& /*errand*/) {
    request->build_graph();
    check_outputs(request->job);
    io::check_write_options(request->input.document, request->job.write);
    host::Sizes sizes = sizes_for(subject_of(request->job, request->input));
    return write_outputs(request->job, request->input,
                         {.positions = positions, .shapes = sizes.shapes, .type_size = sizes.type_size});
  });
}

nb::object solve_mma(const Points& points, double radius, int grid) {
  host::validate({.grid = grid});
  return array_of(run_aside([=, star = positions_of(points, points.shape(0))](Errand& /*errand*/) {
    return host::Positions{host::solve_star(*kernels::make_cpu_backend(), star, radius, grid)};
  }));
}

/// A message may quote a file's name, which need not be UTF-8.
void raise_as(PyObject* type, const std::exception& error) {
  const std::string_view text = error.what();
  PyErr_SetObject(type, nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace")).ptr());
}

void define_module(nb::module_& module) {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Error& error) {
      raise_as(PyExc_ValueError, error);
    } catch (const host::UsageError& error) {
      raise_as(PyExc_ValueError, error);
    }
  });
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(&AbandonedWork::wait));
  module.attr("version") = ISOGON_VERSION;
  nb::class_<Request>(module, "Request")
      .def("size", &Request::size)
      .def("ids",
           [](const Request& request) {
             Texts ids;
             for (Vertex v = 0; v < request.size(); ++v) ids.emplace_back(request.input.document.ids[v]);
             return ids;
           })
      .def("guesses",
           [](const Request& request) {
             return request.input.document.was_guessed_at ? request.input.document.notices : Texts();
           })
      .def("set_attribute", &set_attribute)
      .def("set_options", &set_options)
      .def("set_radii", [](Request& request,
                           const Numbers& radii) { request.job.options.radii = numbers_of(radii, request.size()); })
      .def("place", &place);
  module.def("from_arrays", &from_arrays, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(),
             nb::arg().none());
  module.def("from_file", &from_file);
  module.def("lay_out", &lay_out_all, nb::arg(), nb::arg().none());
  module.def("measure", &measure);
  module.def("write", &write);
  module.def("solve_mma", &solve_mma);
}

}  // namespace
}  // namespace isogon::python

NB_MODULE(_core, module) { isogon::python::define_module(module); }  // NOLINT(performance-unnecessary-value-param)
