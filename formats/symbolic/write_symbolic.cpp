#include "formats/json.hpp"
#include "formats/symbolic/symbolic.hpp"

namespace cairo {
namespace {

Json point(const Point& p) { return {p.x.nm(), p.y.nm()}; }

class CellWriter {
 public:
  CellWriter(const Layout& layout, const Cell& cell, const Technology& tech)
      : layout_(layout), cell_(cell), tech_(tech) {}

  Json write() {
    Json entry{{"name", cell_.name},
               {"module", cell_.is_module},
               {"box", corners(cell_.box)},
               {"nets", cell_.nets},
               {"ports", cell_.port_count}};
    if (!cell_.choice.empty()) entry["shape"] = cell_.choice;
    if (cell_.has_fixed_outline) entry["fixed_outline"] = true;
    if (cell_.global_count > 0) entry["globals"] = cell_.global_count;
    for (const Instance& instance : cell_.instances) {
      entry["instances"].push_back({{"name", instance.name},
                                    {"cell", layout_.cells[instance.cell].name},
                                    {"at", point(instance.transform.offset)},
                                    {"orient", orientation_names.at(instance.transform.orientation.index())},
                                    {"nets", nets(instance.nets)}});
    }
    for (const DrawnDevice& device : cell_.devices) entry["devices"].push_back(describe(device));
    for (const Wire& wire : cell_.wires) {
      entry["wires"].push_back({{"layer", tech_[wire.layer].name},
                                {"from", point(wire.from)},
                                {"to", point(wire.to)},
                                {"width", wire.width.nm()},
                                {"net", net(wire.net)}});
    }
    for (const Via& via : cell_.vias)
      entry["vias"].push_back(
          {{"cut", tech_.cut(via.cut).name}, {"field", corners(via.field)}, {"net", net(via.net)}});
    for (const Connector& connector : cell_.connectors) {
      Json patches = Json::array();
      for (const Patch& patch : connector.patches)
        patches.push_back({{"layer", tech_[patch.layer].name}, {"box", corners(patch.box)}});
      entry["connectors"].push_back({{"net", net(connector.net)}, {"patches", std::move(patches)}});
      if (!connector.tied_port.empty()) entry["connectors"].back()["tied_port"] = connector.tied_port;
    }
    for (const KeepOut& keep_out : cell_.keep_outs)
      entry["keep_outs"].push_back(
          {{"box", corners(keep_out.box)}, {"kind", keep_out_names()[static_cast<size_t>(keep_out.kind)]}});
    for (const Shape& shape : cell_.shapes) entry["shapes"].push_back(describe(shape));
    for (const Patch& slot : cell_.slots)
      entry["slots"].push_back({{"layer", tech_[slot.layer].name}, {"box", corners(slot.box)}});
    if (cell_.black_box) add_black_box(*cell_.black_box, entry);
    return entry;
  }

 private:
  const std::string& net(NetId id) const { return cell_.nets[id]; }

  Json nets(const std::vector<NetId>& ids) const {
    Json names = Json::array();
    for (const NetId id : ids) names.push_back(net(id));
    return names;
  }

  Json describe(const Shape& shape) const {
    Json entry{{"layer", tech_[shape.layer].name}, {"box", corners(shape.box)}};
    if (shape.net != no_net) entry["net"] = net(shape.net);
    if (shape.role != Role::wiring) entry["role"] = role_names()[static_cast<size_t>(shape.role)];
    return entry;
  }

  Json describe(const DrawnDevice& device) const {
    return {{"name", device.name},       {"element", device.element}, {"model", device.type->model},
            {"nets", nets(device.nets)}, {"w", device.width.nm()},    {"l", device.length.nm()},
            {"fingers", device.fingers}, {"copies", device.copies}};
  }

  void add_black_box(const BlackBox& box, Json& entry) const {
    entry["black_box"] = {{"element", box.element},
                          {"model", box.model},
                          {"definition", box.definition},
                          {"nets", nets(box.nets)}};
    for (const GdsLabel& label : box.labels)
      entry["labels"].push_back({{"gds", {label.layer.number, label.layer.datatype}},
                                 {"at", point(label.at)},
                                 {"text", label.text}});
    for (const auto& [layer, polygon] : box.artwork) {
      Json points = Json::array();
      for (const Point& corner : polygon) points.push_back(point(corner));
      entry["artwork"].push_back({{"gds", {layer.number, layer.datatype}}, {"points", std::move(points)}});
    }
  }

  const Layout& layout_;
  const Cell& cell_;
  const Technology& tech_;
};

}  // namespace

std::string write_symbolic(const Layout& layout, const Technology& tech, const std::string& technology) {
  Json document{{"format", symbolic_format},
                {"technology", technology},
                {"unit", "nm"},
                {"label_nets", layout.label_all_nets}};
  for (const Cell& cell : layout.cells) document["cells"].push_back(CellWriter(layout, cell, tech).write());
  return json_text(document, 4);
}

}  // namespace cairo
