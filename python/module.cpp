// The Python module. cairo_layout/__init__.pyi is its reference.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <variant>

#include "cairo_layout/cairo_layout.hpp"

namespace cairo {
namespace {

namespace py = pybind11;
namespace fs = std::filesystem;
using namespace py::literals;

using Names = std::map<std::string, std::string>;
using Named = std::variant<Input, fs::path>;
using Unlocked = py::call_guard<py::gil_scoped_release>;

template <class Work>
auto unlocked(Work&& work) {
  const py::gil_scoped_release released;
  return work();
}

Input input_of(const Named& named) {
  return named.index() == 0 ? std::get<Input>(named) : Input{std::get<fs::path>(named).string()};
}

py::dict as_bytes(const Files& files) {
  py::dict result;
  for (const auto& [name, bytes] : files) result[name.c_str()] = py::bytes(bytes);
  return result;
}

/// As a template would write the value. Text is taken as written, so that it can carry a unit.
std::string template_text(const py::handle& value) {
  if (py::isinstance<py::str>(value)) return value.cast<std::string>();
  if (py::hasattr(value, "tolist")) return template_text(value.attr("tolist")());  // NumPy's values.
  return py::module_::import("json").attr("dumps")(value, "allow_nan"_a = false).cast<std::string>();
}

using Sizes = std::optional<std::map<std::string, double>>;
using Parameters = std::optional<std::map<std::string, py::object>>;
using Limit = std::optional<double>;

Sizing sizing_of(const Sizes& sizes, const Parameters& parameters, Limit aspect, Limit height, Limit width,
                 bool keep_fingers, bool refold) {
  Sizing sizing{sizes.value_or(Sizes::value_type()), {}, aspect, height, width, keep_fingers};
  sizing.refold = refold;
  if (!parameters) return sizing;
  for (const auto& [name, value] : *parameters) sizing.parameters[name] = template_text(value);
  return sizing;
}

void bind_error(py::module_& module) {
  static const py::handle type = py::exception<Error>(module, "Error").release();
  type.attr("exit_status") = 1;
  type.attr("evidence") = py::dict();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Error& error) {
      // A message may quote a path that is not UTF-8.
      const py::object raised =
          type(py::bytes(error.what()).attr("decode")("utf-8", "replace").attr("rstrip")());
      raised.attr("exit_status") = error.exit_status();
      raised.attr("evidence") = as_bytes(error.evidence());
      PyErr_SetObject(type.ptr(), raised.ptr());
    }
  });
}

void bind_inputs(py::module_& module) {
  py::class_<Input>(module, "Text", "An input held in memory.")
      .def(py::init([](const std::string& text, const std::string& name) {
             return Input{name, text};
           }),
           "text"_a, "name"_a = "(text)");
  py::class_<FixedPin>(module, "Pin", "A port's rectangle in an outline, in micrometres.")
      .def(py::init<std::string, std::string, double, double, double, double>(), "port"_a, "layer"_a, "x"_a,
           "y"_a, "width"_a, "height"_a);
  py::class_<CellOutline>(module, "Outline",
                          "A fixed size in micrometres, or a DEF file, and pins at given places.")
      .def(py::init([](double width, double height, const std::vector<FixedPin>& pins,
                       const std::optional<Named>& def_file) {
             return CellOutline{width, height, pins,
                                def_file ? std::optional(input_of(*def_file)) : std::nullopt};
           }),
           "width"_a = 0, "height"_a = 0, "pins"_a = py::tuple(), "def_file"_a = py::none());
  py::class_<TinyTapeout>(module, "TinyTapeout", "An analog tile's DEF file, and the pins that ports go to.")
      .def(py::init([](const Named& def_file, const std::vector<std::pair<std::string, std::string>>& connect,
                       const std::string& project, const std::optional<Names>& info) {
             return TinyTapeout{input_of(def_file), project, connect, info.value_or(Names())};
           }),
           "def_file"_a, py::kw_only(), "connect"_a = py::tuple(), "project"_a = "", "info"_a = py::none());
}

void bind_figures(py::module_& module) {
  py::class_<NetFigures>(module, "Net")
      .def_readonly("total_ff", &NetFigures::total_ff)
      .def_readonly("ground_ff", &NetFigures::ground_ff)
      .def_readonly("coupling_ff", &NetFigures::coupling_ff)
      .def_readonly("max_ohms", &NetFigures::max_ohms)
      .def_readonly("field_error_percent", &NetFigures::field_error_percent)
      .def("__repr__", [](const NetFigures& net) {
        return py::str("<Net: {:.4g} fF, {:.4g} ohms>").format(net.total_ff, net.max_ohms);
      });
  py::class_<DeviceFigures>(module, "Transistor")
      .def_readonly("fingers", &DeviceFigures::fingers)
      .def_readonly("w_um", &DeviceFigures::w_um)
      .def_readonly("l_um", &DeviceFigures::l_um)
      .def_readonly("ad_um2", &DeviceFigures::ad_um2)
      .def_readonly("as_um2", &DeviceFigures::as_um2)
      .def_readonly("pd_um", &DeviceFigures::pd_um)
      .def_readonly("ps_um", &DeviceFigures::ps_um)
      .def("__repr__", [](const DeviceFigures& m) {
        return py::str("<Transistor: {:g}/{:g} um in {} fingers>").format(m.w_um, m.l_um, m.fingers);
      });
  py::class_<DensityFigures>(module, "Density")
      .def_readonly("layer", &DensityFigures::layer)
      .def_readonly("window_um", &DensityFigures::window_um)
      .def_readonly("lowest", &DensityFigures::lowest)
      .def_readonly("highest", &DensityFigures::highest)
      .def_readonly("least", &DensityFigures::least)
      .def_readonly("most", &DensityFigures::most);
  py::class_<Page>(module, "Page", "The viewer, which a notebook shows.")
      .def_readonly("html", &Page::html)
      .def_readonly("violations", &Page::violations)
      .def(
          "write",
          [](const Page& page, const fs::path& path) {
            write_files(path.parent_path(), {{path.filename().string(), page.html}});
          },
          "path"_a, Unlocked())
      .def("_repr_html_", [](const Page& page) {
        return py::
            str(R"(<iframe sandbox="allow-scripts" style="width:100%;height:640px;border:0" srcdoc="{}"></iframe>)")
                .format(py::module_::import("html").attr("escape")(page.html));
      });
}

void bind_result(py::module_& module) {
  py::class_<Result>(module, "Result", "One placed, routed and extracted layout.")
      .def_property_readonly("cell", &Result::cell)
      .def_property_readonly("width_um", &Result::width_um)
      .def_property_readonly("height_um", &Result::height_um)
      .def_property_readonly("area_um2", &Result::area_um2)
      .def_property_readonly("net_names", &Result::net_names)
      .def_property_readonly("transistor_names", &Result::transistor_names)
      .def_property_readonly("warnings", &Result::warnings)
      .def_property_readonly("tile_connections", &Result::tile_connections)
      .def("net", &Result::net, "name"_a)
      .def("transistor", &Result::transistor, "name"_a)
      .def("densities", &Result::densities, Unlocked())
      .def("table", &Result::table, Unlocked())
      .def("svg", &Result::svg, Unlocked())
      .def("view", &Result::view, Unlocked())
      .def("report",
           [](const Result& result) {
             return py::module_::import("json").attr("loads")(unlocked([&] { return result.report(); }));
           })
      .def(
          "spice",
          [](const Result& result, bool rc, bool stress) {
            const Files files = result.parasitics_files({.resistances = rc, .stress = stress});
            return std::ranges::find_if(files,
                                        [](const auto& file) { return file.first.ends_with(".pex.spice"); })
                ->second;
          },
          py::kw_only(), "rc"_a = false, "stress"_a = false, Unlocked())
      .def(
          "write",
          [](const Result& result, const fs::path& folder, bool rc, bool spef, bool cif, bool lef, bool lyp,
             bool ap, bool cdl, bool verilog, bool liberty, bool stress) {
            const Files files =
                result.layout_files({rc, spef, cif, lef, lyp, ap, cdl, verilog, liberty, stress});
            write_files(folder, files);
            std::vector<fs::path> paths;
            paths.reserve(files.size());
            for (const auto& file : files) paths.push_back(folder / file.first);
            return paths;
          },
          "folder"_a, py::kw_only(), "rc"_a = false, "spef"_a = false, "cif"_a = false, "lef"_a = false,
          "lyp"_a = false, "ap"_a = false, "cdl"_a = false, "verilog"_a = false, "liberty"_a = false,
          "stress"_a = false, Unlocked())
      .def("__repr__",
           [](const Result& result) {
             return py::str("<Result: {}, {:g} x {:g} um>")
                 .format(result.cell(), result.width_um(), result.height_um());
           })
      // As an image, since the ids of several inline pictures in one notebook would clash.
      .def("_repr_html_", [](const Result& result) {
        const py::object encoded = py::module_::import("base64").attr("b64encode")(
            py::bytes(unlocked([&] { return result.svg(); })));
        return py::str(
                   R"(<img style="max-height:480px" alt="The layout" src="data:image/svg+xml;base64,{}">)")
            .format(encoded.attr("decode")());
      });
}

void bind_design(py::module_& module) {
  py::class_<Design> design(module, "Design", "A netlist, a template and a technology, read once.");
  design
      .def(py::init([](const Named& netlist, const std::optional<Named>& layout_template, const Named& tech,
                       const std::string& subckt, const std::optional<Names>& aliases,
                       const std::optional<Names>& models, Limit scale, bool width_per_finger,
                       const std::optional<CellOutline>& outline, const std::string& substrate_net,
                       const std::string& deep_well_net, const std::optional<TinyTapeout>& tiny_tapeout) {
             const Setup setup{.netlist = input_of(netlist),
                               .layout_template = layout_template ? input_of(*layout_template) : Input(),
                               .technology = input_of(tech),
                               .subcircuit = subckt,
                               .aliases = aliases.value_or(Names()),
                               .models = models.value_or(Names()),
                               .scale = scale,
                               .width_per_finger = width_per_finger,
                               .outline = outline,
                               .substrate_net = substrate_net,
                               .deep_well_net = deep_well_net,
                               .tiny_tapeout = tiny_tapeout};
             return unlocked([&] { return Design(setup); });
           }),
           "netlist"_a, "template"_a = py::none(), py::kw_only(), "tech"_a, "subckt"_a = "",
           "aliases"_a = py::none(), "models"_a = py::none(), "scale"_a = py::none(),
           "width_per_finger"_a = false, "outline"_a = py::none(), "substrate_net"_a = "",
           "deep_well_net"_a = "", "tiny_tapeout"_a = py::none())
      .def_property_readonly("template_text", &Design::template_text);

  // These methods take one list of arguments, and then options of their own.
  const auto define = [&](const char* name, auto method, const auto&... options) {
    design.def(name, method, "sizes"_a = py::none(), py::kw_only(), "parameters"_a = py::none(),
               "aspect"_a = py::none(), "height"_a = py::none(), "width"_a = py::none(),
               "keep_fingers"_a = false, "refold"_a = false, options...);
  };
  define(
      "evaluate",
      [](const Design& self, const Sizes& sizes, const Parameters& parameters, Limit aspect, Limit height,
         Limit width, bool keep_fingers, bool refold, bool label_nets, bool fill, bool check_density,
         Limit accept_density, bool field, const std::vector<std::string>& field_nets, double field_error,
         int64_t field_samples, const std::string& corner) {
        Sizing sizing = sizing_of(sizes, parameters, aspect, height, width, keep_fingers, refold);
        sizing.label_nets = label_nets;
        sizing.fill = fill;
        sizing.check_density = check_density;
        sizing.accepted_density_percent = accept_density;
        sizing.field = field;
        sizing.field_nets = field_nets;
        sizing.field_error_percent = field_error;
        sizing.field_samples = field_samples;
        sizing.corner = corner;
        return unlocked([&] { return self.evaluate(sizing); });
      },
      "label_nets"_a = false, "fill"_a = false, "check_density"_a = false, "accept_density"_a = py::none(),
      "field"_a = false, "field_nets"_a = py::tuple(), "field_error"_a = Sizing().field_error_percent,
      "field_samples"_a = Sizing().field_samples, "corner"_a = "");
  define(
      "view",
      [](const Design& self, const Sizes& sizes, const Parameters& parameters, Limit aspect, Limit height,
         Limit width, bool keep_fingers, bool refold, int shapes) {
        const Sizing sizing = sizing_of(sizes, parameters, aspect, height, width, keep_fingers, refold);
        return unlocked([&] { return self.view(sizing, shapes); });
      },
      "shapes"_a = 7);
  design.def(
      "shape_curve",
      [](const Design& self, const Sizes& sizes, const Parameters& parameters) {
        const Sizing sizing = sizing_of(sizes, parameters, {}, {}, {}, false, false);
        return unlocked([&] { return self.shape_curve(sizing).sizes_um; });
      },
      "sizes"_a = py::none(), py::kw_only(), "parameters"_a = py::none());
}

}  // namespace
}  // namespace cairo

PYBIND11_MODULE(cairo_layout, module) {
  module.doc() = "Analog IC layout from a template and a sized netlist.";
  module.attr("__version__") = CAIRO_VERSION;
  cairo::bind_error(module);
  cairo::bind_inputs(module);
  cairo::bind_figures(module);
  cairo::bind_result(module);
  cairo::bind_design(module);
}
