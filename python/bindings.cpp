// isogon._core: arrays in and out of the job that the command runs. The package around it does all else.
#include <fmt/format.h>

#include "host/angle/mma_solver.h"
#include "host/job/communities.h"
#include "host/job/many.h"
#include "host/job/option_table.h"
#include "host/job/structure.h"
#include "host/metrics/metrics.h"
#include "io/read/end_columns.h"
#include "io/read/table_header.h"
#include "io/read/values.h"
#include "isogon/error.h"
#include "kernels/cpu/cpu_backend.h"
#include "python/aside.h"

namespace isogon::python {
namespace {

using host::Vertex;

/// A graph with all that one call says about it.
struct Request {
  host::Job job;
  host::Input input;
  bool has_graph = false;
  bool is_adjustable = false;  ///< As its last drawing was.

  /// Left until the work is on its own thread.
  void build_graph() {
    if (std::exchange(has_graph, true)) return;
    input.graph = host::graph_of(input.document, "", job.read);
  }
  Vertex size() const { return input.document.size(); }
};
using Shared = std::shared_ptr<Request>;

constexpr const char* kCapsuleName = "isogon.Request";

const Shared& request_in(PyObject* capsule) {
  const auto* shared = static_cast<Shared*>(PyCapsule_GetPointer(capsule, kCapsuleName));
  if (shared == nullptr) throw PythonError{};
  return *shared;
}

/// Takes the request that is the first argument, and unpacks the others.
template <class... Targets>
Shared take_request(PyObject* arguments, const std::string& format, Targets&... targets) {
  PyObject* capsule = nullptr;
  unpack(arguments, ("O" + format).c_str(), capsule, targets...);
  return request_in(capsule);
}

template <class T>
std::vector<T> counted(PyObject* array, std::size_t size, std::string_view what, std::string_view owners) {
  std::vector<T> values = values_of<T>(array);
  if (array != Py_None && values.size() != size)
    throw Error(fmt::format("there are {} {} for {} {}", values.size(), what, size, owners));
  return values;
}

host::Positions positions_of(PyObject* points, const Request& request) {
  return counted<host::Vec2d>(points, request.size(), "positions", "vertices");
}

template <class T>
Object bytes_of(const std::vector<T>& values) {
  return Object(PyByteArray_FromStringAndSize(reinterpret_cast<const char*>(values.data()),
                                              static_cast<Py_ssize_t>(values.size() * sizeof(T))));
}

Object new_request(PyObject* /*arguments*/) {
  auto shared = std::make_unique<Shared>(std::make_shared<Request>());
  Object capsule(PyCapsule_New(shared.get(), kCapsuleName, [](PyObject* self) {
    delete static_cast<Shared*>(PyCapsule_GetPointer(self, kCapsuleName));
  }));
  std::ignore = shared.release();
  return capsule;
}

/// The name of each, its type, and whether it says how a file is read.
Object options(PyObject* /*arguments*/) {
  return list_of(host::option_table(), [](const host::Option& option) {
    host::Job job;
    const host::OptionField field = option.field(job);
    const char* type = "int";
    if (option.is_choice() || std::holds_alternative<std::string*>(field)) type = "str";
    if (std::holds_alternative<double*>(field) || std::holds_alternative<std::optional<double>*>(field)) type = "float";
    if (std::holds_alternative<bool*>(field)) type = "bool";
    return Object(Py_BuildValue("OsO", str_of(option.name).get(), type,
                                option.group == host::OptionGroup::input ? Py_True : Py_False));
  });
}

/// False for a number that the option's type cannot hold.
Object set_option(PyObject* arguments) {
  const char* name = nullptr;
  PyObject* value = nullptr;
  const Shared request = take_request(arguments, "sO", name, value);
  const host::Option* option = host::find_option(name);
  if (option == nullptr) throw Error(fmt::format("there is no option {}", name));
  const bool is_set = option->set(request->job, text_of(value));
  if (!is_set && option->is_choice())
    throw Error(fmt::format("{} is '{}', but must be {}", name, text_of(value), option->what_it_takes()));
  host::validate(request->job);
  return Object(PyBool_FromLong(is_set ? 1 : 0));
}

Object set_graph(PyObject* arguments) {
  Py_ssize_t size = 0;
  PyObject* ends = nullptr;
  PyObject* lengths = nullptr;
  PyObject* weights = nullptr;
  int is_directed = 0;
  PyObject* ids = nullptr;
  host::Document& document =
      take_request(arguments, "nOOOpO", size, ends, lengths, weights, is_directed, ids)->input.document;
  if (size > host::kMaxVertices || (ids != Py_None && PyList_Size(ids) != size))
    throw Error("there are too many vertices, or too few ids");
  document.edges = values_of<host::Edge>(ends);
  for (std::size_t e = 0; e < document.edges.size(); ++e)
    if (std::cmp_greater_equal(std::max(document.edges[e].u, document.edges[e].v), size))
      throw Error(fmt::format("edge {} ends at no vertex among {}", e, size));
  document.directed.assign(document.edges.size(), is_directed != 0);
  document.lengths = counted<double>(lengths, document.edges.size(), "lengths", "edges");
  document.weights = counted<double>(weights, document.edges.size(), "weights", "edges");
  if (std::ranges::none_of(document.lengths, [](double length) { return length > 0; })) document.lengths = {};
  if (ids != Py_None) for_each_item(ids, [&](PyObject* id) { document.ids.push_back(text_of(id)); });
  for (Py_ssize_t v = document.size(); v < size; ++v) document.ids.push_number(v);
  return Object::none();
}

Object read(PyObject* arguments) {
  PyObject* path = nullptr;
  const Shared request = take_request(arguments, "S", path);
  request->job.input = text_of(path);
  run_aside([request](Errand& /*errand*/) { request->input = load_input(request->job); });
  request->has_graph = true;
  const host::TextColumn& ids = request->input.document.ids;
  Object list(PyList_New(ids.size()));
  for (host::Index v = 0; v < ids.size(); ++v) PyList_SetItem(list.get(), v, str_of(ids[v]).release());
  return list;
}

Object guesses(PyObject* arguments) {
  const Shared request = take_request(arguments, "");
  const host::Document& document = request->input.document;
  // Whether lengths are ignored is known only once the graph is built.
  if (!document.lengths.empty()) run_aside([request](Errand& /*errand*/) { request->build_graph(); });
  return list_of(document.was_guessed_at ? document.notices : std::vector<std::string>(), str_of);
}

Object set_attribute(PyObject* arguments) {
  const char* name = nullptr;
  PyObject* texts = nullptr;
  int of_edges = 0;
  host::Document& document = take_request(arguments, "sOp", name, texts, of_edges)->input.document;
  if (std::cmp_not_equal(PyList_Size(texts), of_edges != 0 ? document.edges.size() : document.size()))
    throw Error(fmt::format("{} has the wrong number of values", name));
  host::Attribute& attribute =
      (of_edges != 0 ? document.edge_attributes : document.vertex_attributes).emplace_back(name);
  host::Index owner = 0;
  for_each_item(texts, [&](PyObject* text) {
    if (text != Py_None) attribute.set(owner, io::infer_value(text_of(text)));
    ++owner;
  });
  attribute.seal();
  return Object::none();
}

Object set_radii(PyObject* arguments) {
  PyObject* radii = nullptr;
  const Shared request = take_request(arguments, "O", radii);
  request->job.options.radii = counted<double>(radii, request->size(), "radii", "vertices");
  return Object::none();
}

Object place(PyObject* arguments) {
  PyObject* points = nullptr;
  int pin = 0;
  const Shared request = take_request(arguments, "Op", points, pin);
  for (Vertex v = 0; const host::Vec2d& at : positions_of(points, *request)) {
    if (host::is_finite(at)) request->input.constraints.place(request->size(), v, at, pin != 0);
    ++v;
  }
  return Object::none();
}

/// The positions of each, and all the warnings.
Object lay_out(PyObject* arguments) {
  PyObject* capsules = nullptr;
  PyObject* show = nullptr;
  unpack(arguments, "OO", capsules, show);
  std::vector<Shared> requests;
  for_each_item(capsules, [&](PyObject* capsule) { requests.push_back(request_in(capsule)); });
  host::ManyResults results = run_aside(
      [requests](Errand& errand) {
        const auto subject_of = [&](std::size_t i) {
          requests[i]->build_graph();
          return host::subject_of(requests[i]->job, requests[i]->input);
        };
        return host::run_jobs(requests.size(), requests.empty() ? Options() : requests[0]->job.options, subject_of,
                              std::bind_front(&Errand::report, &errand));
      },
      show);
  for (std::size_t i = 0; i < requests.size(); ++i) requests[i]->is_adjustable = results.drawings[i].is_adjustable;
  const Object arrays =
      list_of(results.drawings, [](host::Drawing& drawing) { return bytes_of(std::exchange(drawing.positions, {})); });
  return Object(Py_BuildValue("OO", arrays.get(), list_of(results.warnings, str_of).get()));
}

Object measure(PyObject* arguments) {
  PyObject* points = nullptr;
  const Shared request = take_request(arguments, "O", points);
  const Metrics metrics = run_aside([request, positions = positions_of(points, *request)](Errand& /*errand*/) {
    request->build_graph();
    Metrics measured = host::measure(request->input.graph, positions);
    const host::Structure structure = structure_asked_for(subject_of(request->job, request->input));
    measure_structure(request->input.document, {.positions = positions, .structure = structure}, measured);
    return measured;
  });
  Object figures(Py_BuildValue("{sLsO}", "crossings", static_cast<long long>(metrics.crossings), "crossings_exact",
                               metrics.crossings_exact ? Py_True : Py_False));
  for (const auto& [name, value] : {std::pair{"angle", metrics.angle},
                                    {"angle_p05", metrics.angle_p05},
                                    {"min_angle", metrics.min_angle},
                                    {"length_error", metrics.length_error},
                                    {"stress", metrics.stress},
                                    {"neighbourhood", metrics.neighbourhood},
                                    {"crowding", metrics.crowding},
                                    {"clearance", metrics.clearance},
                                    {"clearance_p01", metrics.clearance_p01},
                                    {"crossing_angle", metrics.crossing_angle},
                                    {"min_crossing_angle", metrics.min_crossing_angle}})
    if (PyDict_SetItemString(figures.get(), name, Object(PyFloat_FromDouble(value)).get()) != 0) throw PythonError{};
  for (const auto& [name, count] :
       {std::pair{"overlapping_groups", metrics.overlapping_groups}, {"arcs_against_flow", metrics.arcs_against_flow}})
    if (count && PyDict_SetItemString(figures.get(), name, Object(PyLong_FromLongLong(*count)).get()) != 0)
      throw PythonError{};
  return figures;
}

/// As 32-bit numbers, with -1 for none.
Object communities(PyObject* arguments) {
  const std::vector<Vertex> numbers = run_aside([request = take_request(arguments, "")](Errand& /*errand*/) {
    request->build_graph();
    return host::communities_of(request->input.graph).of_vertices;
  });
  return bytes_of(numbers);
}

Object write(PyObject* arguments) {
  PyObject* points = nullptr;
  PyObject* path = nullptr;
  const Shared request = take_request(arguments, "OS", points, path);
  request->job.outputs = {text_of(path)};
  const auto notices = run_aside([request, positions = positions_of(points, *request)](Errand& /*errand*/) {
    request->build_graph();
    check_outputs(request->job);
    io::check_write_options(request->input.document, request->job.write);
    host::Drawing drawing = given_drawing(request->job, request->input, positions);
    drawing.is_adjustable = request->is_adjustable;
    return write_outputs(request->job, request->input, drawing);
  });
  return list_of(notices, [](const host::Message& message) { return str_of(message.text); });
}

/// For a table whose first rows are given as CSV: the columns of its ends by the command's rules, and any doubts.
Object end_columns(PyObject* arguments) {
  PyObject* text = nullptr;
  const Shared request = take_request(arguments, "O", text);
  const io::Source source{"the table", "csv", "sep=,\n" + text_of(text), {}};
  io::Builder builder(source, request->job.read);
  const std::vector<io::Row> rows = io::Table(source).peek(io::kSampledRows);
  if (rows.size() < 2) throw Error("the table has no rows");
  const io::EndColumns ends = choose_end_columns(builder, rows.data(), std::span(rows).subspan(1));
  const host::Document& document = builder.document();
  return Object(
      Py_BuildValue("nnO", static_cast<Py_ssize_t>(ends.source), static_cast<Py_ssize_t>(ends.target),
                    list_of(document.was_guessed_at ? document.notices : std::vector<std::string>(), str_of).get()));
}

Object solve_mma(PyObject* arguments) {
  PyObject* points = nullptr;
  double radius = 0;
  int grid = 0;
  unpack(arguments, "Odi", points, radius, grid);
  host::validate(Options{.grid = grid});
  return bytes_of(run_aside([=, star = values_of<host::Vec2d>(points)](Errand& /*errand*/) {
    return host::Positions{host::solve_star(*kernels::make_cpu_backend(), star, radius, grid)};
  }));
}

Object wait_for_abandoned_work(PyObject* /*arguments*/) {
  AbandonedWork::wait();
  return Object::none();
}

void raise_as(PyObject* type, std::string_view text) {
  PyObject* message = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (message != nullptr) PyErr_SetObject(type, message);
  Py_XDECREF(message);
}

/// No exception may pass into Python's C.
template <Object (*Function)(PyObject*)>
PyObject* guarded(PyObject* /*module*/, PyObject* arguments) {
  try {
    return Function(arguments).release();
  } catch (const PythonError&) {
    return nullptr;
  } catch (const std::bad_alloc&) {
    return PyErr_NoMemory();
  } catch (const std::exception& error) {
    const bool is_of_input = dynamic_cast<const Error*>(&error) != nullptr ||
                             dynamic_cast<const host::UsageError*>(&error) != nullptr ||
                             dynamic_cast<const std::logic_error*>(&error) != nullptr;
    raise_as(is_of_input ? PyExc_ValueError : PyExc_RuntimeError, error.what());
    return nullptr;
  }
}

template <Object (*Function)(PyObject*)>
constexpr PyMethodDef method(const char* name) {
  return {name, guarded<Function>, METH_VARARGS, nullptr};
}

PyObject* make_module() {
  static PyMethodDef methods[]{method<new_request>("new_request"),
                               method<options>("options"),
                               method<set_option>("set_option"),
                               method<set_graph>("set_graph"),
                               method<read>("read"),
                               method<guesses>("guesses"),
                               method<set_attribute>("set_attribute"),
                               method<set_radii>("set_radii"),
                               method<place>("place"),
                               method<lay_out>("lay_out"),
                               method<measure>("measure"),
                               method<communities>("communities"),
                               method<write>("write"),
                               method<end_columns>("end_columns"),
                               method<solve_mma>("solve_mma"),
                               method<wait_for_abandoned_work>("wait_for_abandoned_work"),
                               {}};
  static PyModuleDef definition{
      PyModuleDef_HEAD_INIT, "_core", nullptr, -1, methods, nullptr, nullptr, nullptr, nullptr};
  PyObject* module = PyModule_Create(&definition);
  if (module != nullptr && PyModule_AddStringConstant(module, "version", ISOGON_VERSION) != 0) Py_CLEAR(module);
  return module;
}

}  // namespace
}  // namespace isogon::python

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): Python sets the name.
PyMODINIT_FUNC PyInit__core() { return isogon::python::make_module(); }
