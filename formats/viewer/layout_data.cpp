#include "formats/viewer/layout_data.hpp"

#include <fmt/core.h>

#include "core/layout/pins.hpp"

namespace cairo {
namespace {

/// Four figures are enough to read, and keep the page small.
double four_figures(double value) {
  return std::stod(fmt::format("{:.4g}", std::abs(value) < 1e-9 ? 0 : value));
}

class LayoutData {
 public:
  LayoutData(const ViewedLayout& layout, const std::vector<Paint>& paints, const LineNumbers& line_of)
      : layout_(layout),
        extracted_(layout.extracted),
        tech_(extracted_.tech),
        line_of_(line_of),
        paint_of_(tech_.layers.size(), -1) {
    for (size_t i = 0; i < paints.size(); ++i) paint_of_[paints[i].layer] = static_cast<int>(i);
  }

  Json document() const {
    const Cell& top = extracted_.top();
    Json data{{"box", corners(top.box)}, {"options", layout_.options}};
    for (const char* list : {"cells", "uses", "nets", "pins", "markers"}) data[list] = Json::array();
    for (const CellId i : cells().ids())
      data["cells"].push_back(cell(cells()[i], layout_.assembly.modules[i]));
    for (const Occurrence& occurrence : extracted_.flat.occurrences) data["uses"].push_back(use(occurrence));
    for (const NetId id : extracted_.nets.ids()) data["nets"].push_back(net(id));
    for (const Connector& connector : top.connectors) {
      for (const Patch& patch : connector.patches)
        data["pins"].push_back({{"net", connector.net.number()}, {"box", corners(pin_box(top, patch))}});
    }
    for (const Violation& violation : layout_.violations)
      data["markers"].push_back({{"message", violation.message},
                                 {"box", corners(violation.box)},
                                 {"line", line_of_(violation.where)}});
    return data;
  }

 private:
  const ByCell<Cell>& cells() const { return layout_.assembly.layout.cells; }

  /// A routed wire has no line of its own, so it takes its net's pin statement, or its intent's, or its
  /// module's.
  int line_of_net(const Module* module, NetId id) const {
    if (module == nullptr) return -1;
    const auto pin = std::ranges::find(module->pins, id, &PinPlan::net);
    if (pin != module->pins.end()) return line_of_(pin->where);
    const auto rail = std::ranges::find(module->rails, id, &RailPlan::net);
    if (rail != module->rails.end()) return line_of_(rail->where);
    return line_of_(id != no_net && module->intent(id).where ? module->intent(id).where : module->where);
  }

  Json cell(const Cell& own, const Module* module) const {
    std::vector<int64_t> boxes;
    const auto add = [&](LayerId layer, const Box& box, NetId id, const Location& where) {
      if (paint_of_[layer] < 0) return;
      boxes.insert(boxes.end(),
                   {paint_of_[layer], box.x.low.nm(), box.y.low.nm(), box.width().nm(), box.height().nm(),
                    id.number(), where ? line_of_(where) : line_of_net(module, id)});
    };
    for (const Shape& shape : own.shapes) add(shape.layer, shape.box, shape.net, {});
    for (const Wire& wire : own.wires) add(wire.layer, wire.box(), wire.net, wire.where);

    std::vector<int64_t> cuts;
    for (const Via& via : own.vias) {
      const CutArray array(tech_.cut(via.cut), via.field, tech_.grid);
      cuts.insert(cuts.end(), {paint_of_[tech_.cut(via.cut).layer], array.first.x.low.nm(),
                               array.first.y.low.nm(), array.first.width().nm(), array.first.height().nm(),
                               array.columns, array.rows, array.pitch.x.nm(), array.pitch.y.nm()});
    }
    Json data{{"box", corners(own.box)},   {"boxes", boxes},      {"cuts", cuts},
              {"isModule", own.is_module}, {"about", about(own)}, {"tree", Json::array()}};
    if (module != nullptr) add_node(own, *module, module->root, 0, data["tree"]);
    return data;
  }

  static std::vector<std::string> about(const Cell& own) {
    std::vector<std::string> lines{own.name};
    if (!own.choice.empty()) lines.push_back(own.choice);
    for (const DrawnDevice& device : own.devices) {
      const std::string line = fmt::format("{}: {}, {:g} x {:g} um", device.element, device.type->model,
                                           device.width.um(), device.length.um());
      if (!device.element.empty() && std::ranges::count(lines, line) == 0) lines.push_back(line);
    }
    if (own.black_box) lines.push_back(own.black_box->element + ": " + own.black_box->model);
    return lines;
  }

  /// A module's first instances are its devices, so a node's box is the hull of those below it.
  Box add_node(const Cell& own, const Module& module, NodeId id, int depth, Json& tree) const {
    const Node& node = module.nodes[id];
    Box box = Box::none();
    std::string name = node.axis == Axis::x ? "group" : "slice";
    if (node.device) {
      const Instance& instance = own.instances[*node.device];
      box = instance.transform(cells()[instance.cell].box);
      name = instance.name;
    }
    const bool is_shown = node.device || node.children.size() > 1;
    for (const NodeId child : node.children)
      box = box.hull(add_node(own, module, child, depth + (is_shown ? 1 : 0), tree));
    if (is_shown && box.has_area())
      tree.push_back(
          {{"name", name}, {"box", corners(box)}, {"depth", depth}, {"isLeaf", node.device.has_value()}});
    return box;
  }

  Json use(const Occurrence& occurrence) const {
    std::vector<int> nets(occurrence.nets.size());
    std::ranges::transform(occurrence.nets, nets.begin(), &NetId::number);
    const Point x = occurrence.transform.orientation(Point{1, 0});
    const Point y = occurrence.transform.orientation(Point{0, 1});
    return {{"cell", occurrence.cell - cells().data()},
            {"matrix",
             {x.x.nm(), x.y.nm(), y.x.nm(), y.y.nm(), occurrence.transform.offset.x.nm(),
              occurrence.transform.offset.y.nm()}},
            {"nets", nets},
            {"path", occurrence.path},
            {"line", line_of_(occurrence.where)}};
  }

  Json net(NetId id) const {
    const NetParasitics& figures = extracted_.net(id);
    Json coupling = Json::array();
    for (const auto& entry : figures.coupling_ff)
      coupling.push_back({entry.first.number(), four_figures(entry.second)});
    Json feeds = Json::array();
    if (const SupplyDrop* drop = extracted_.drop_of(id)) {
      for (const SupplyDrop::Device& device : drop->devices) {
        feeds.push_back({{"name", device_name(extracted_.flat.occurrences[device.occurrence])},
                         {"millivolts", four_figures(device.volts * 1e3)},
                         {"ohms", four_figures(device.strap_ohms)},
                         {"percent", four_figures(100 * device.density.share)}});
      }
    }
    return {{"name", extracted_.name(id)},
            {"feeds", feeds},
            {"total", four_figures(figures.total_ff())},
            {"ground", four_figures(figures.ground_ff)},
            {"ohms", four_figures(figures.max_ohms())},
            {"coupling", coupling}};
  }

  const ViewedLayout& layout_;
  const Extracted& extracted_;
  const Technology& tech_;
  const LineNumbers& line_of_;
  ByLayer<int> paint_of_;
};

}  // namespace

LineNumbers::LineNumbers(const std::vector<Source>& sources) {
  int lines = 0;
  for (const Source& source : sources) {
    File& file = files_[source.get()] = {lines};
    for (uint32_t i = 0; i < source->text.size(); ++i) {
      if (source->text[i] == '\n') file.line_ends.push_back(i);
    }
    lines += static_cast<int>(file.line_ends.size()) + 1;
  }
}

int LineNumbers::operator()(const Location& where) const {
  const auto file = files_.find(where.file.get());
  if (file == files_.end()) return -1;
  const std::vector<uint32_t>& ends = file->second.line_ends;
  return file->second.first_line +
         static_cast<int>(std::ranges::lower_bound(ends, where.offset) - ends.begin());
}

Json layout_data(const ViewedLayout& layout, const std::vector<Paint>& paints, const LineNumbers& line_of) {
  return LayoutData(layout, paints, line_of).document();
}

}  // namespace cairo
