#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "generators/capacitor/plates.hpp"
#include "generators/capacitor_array/frame.hpp"
#include "generators/common/contacts.hpp"
#include "generators/common/covers.hpp"

namespace cairo {
namespace {

/// One plate. A merged one lies across its own cell and the one above.
struct Site {
  int row = 0;
  int capacitor = MatrixCell::dummy;
  bool is_merged = false;
};

class ArrayPainter {
 public:
  ArrayPainter(const Request& request, const Units& units, const ArrayFrame& frame, const Matrix& matrix)
      : request_(request),
        units_(units),
        frame_(frame),
        tech_(frame.tech),
        rules_(frame.rules),
        type_(*request.elements[0].type),
        matrix_(matrix),
        cell_(request.empty_cell()),
        covers_(tech_, type_, cell_) {}

  Cell draw() {
    draw_buses();
    draw_shield();
    for (int column = 0; column < frame_.columns; ++column) draw_column(column);
    draw_fence(frame_, cell_);
    record_devices();
    cell_.keep_outs.push_back({frame_.plates.grown(rules_.clearance)});
    cell_.box = cell_.box.hull(frame_.box);
    return std::move(cell_);
  }

 private:
  MatrixCell at(int row, int column) const {
    const int ring = frame_.ring;
    if (std::min(row, column) < ring || row >= frame_.rows - ring || column >= frame_.columns - ring)
      return {};
    const int index = (frame_.rows - 1 - ring - row) * (frame_.columns - 2 * ring) + column - ring;
    return matrix_[static_cast<size_t>(index)];
  }

  std::vector<Site> sites_in(int column) const {
    std::vector<Site> sites;
    for (int row = 0; row < frame_.rows; ++row) {
      const MatrixCell own = at(row, column);
      const MatrixCell whole{own.capacitor};
      if (own.is_fraction && at(row - 1, column) == whole) {
        sites.back().is_merged = true;
      } else {
        sites.push_back({row, own.capacitor, own.is_fraction});
        if (own.is_fraction) ++row;
      }
    }
    return sites;
  }

  NetId net_of(const Site& site, TerminalId plate) const {
    return site.capacitor == MatrixCell::dummy
               ? frame_.shield
               : request_.elements[static_cast<size_t>(site.capacitor)].nets[plate];
  }

  Shape add(LayerId layer, const Box& box, NetId net, Role role = Role::wiring) {
    cell_.add(Shape{layer, box, net, role});
    return cell_.shapes.back();
  }

  void draw_buses() {
    std::vector<NetId> below = frame_.bottom_nets;
    below.push_back(frame_.shield);
    for (const bool for_top_plates : {false, true}) {
      const std::vector<NetId>& nets = for_top_plates ? frame_.top_nets : below;
      for (size_t i = 0; i < nets.size(); ++i) {
        const Shape bus =
            add(frame_.stubs,
                {frame_.box.x, Interval::around(frame_.bus_y(i, for_top_plates), frame_.bus_width)}, nets[i]);
        buses_[{nets[i], for_top_plates}] = bus;
        cell_.connectors.push_back({bus.net, {{bus.layer, bus.box}}});
      }
    }
  }

  /// From a bus to `end`.
  Shape draw_track(NetId net, Length x, Length end, bool for_top_plates) {
    const Shape& bus = buses_.at({net, for_top_plates});
    const Interval y = bus.box.y.hull(Interval::around(end, frame_.stub_width))
                           .grown(crossing_overhang(tech_, frame_.tracks, frame_.stubs));
    const Shape track = add(frame_.tracks, {Interval::around(x, frame_.track_width), y}, net);
    add_crossing(cell_, tech_, track, bus);
    return track;
  }

  /// A band between each two rows of stubs, and a track on either side that joins them.
  void draw_shield() {
    const Length from_stub = frame_.stub_width / 2 + tech_[frame_.stubs].clearance(frame_.pitch.y);
    for (int row = -1; row < frame_.rows; ++row) {
      const Length y = frame_.origin(row, 0).y;
      const Interval band = Interval{y + from_stub, y + frame_.pitch.y - from_stub}.common(frame_.plates.y);
      if (band.size() < frame_.stub_width) continue;
      for (const Interval& strip : frame_.strips_of(band, frame_.stubs))
        bands_.push_back(add(frame_.stubs, {frame_.box.x, strip}, frame_.shield));
    }
    for (const Length x :
         {frame_.shield_x.low + frame_.track_width / 2, frame_.shield_x.high - frame_.track_width / 2})
      draw_shield_track(x);
  }

  void draw_shield_track(Length x) {
    const Shape track = draw_track(frame_.shield, x, bands_.back().box.y.high - frame_.stub_width / 2, false);
    for (Shape band : bands_) {
      band.box.y.high = min(band.box.y.high, band.box.y.low + 3 * frame_.stub_width);
      add_crossing(cell_, tech_, track, band);
    }
  }

  void draw_column(int column) {
    const std::vector<Site> sites = sites_in(column);
    const Length left = frame_.origin(0, column).x;
    if (frame_.has_shared_top()) {
      draw_spine(left + frame_.feed_x);
    } else {
      draw_shield_track(left + frame_.track_x(frame_.top_tracks, true));
    }
    for (const Site& site : sites) draw_plates(site, frame_.origin(site.row, column));
    draw_tracks(sites, left, pin::bottom_plate);
    if (!frame_.has_shared_top()) draw_tracks(sites, left, pin::top_plate);
  }

  /// The ring's columns have spines too, so that every plate has the same on both sides.
  void draw_spine(Length x) {
    const NetId net = frame_.top_nets[0];
    const Box field = frame_.field_at(x, frame_.bus_y(0, true));
    const Box pad = stack_pad(tech_, frame_.top, frame_.stubs, frame_.top, field, Axis::y);
    // With no ring of dummies, the spine ends at the lowest plate's feed, and must cover all its width.
    const Interval foot = Interval::around(0, frame_.ring == 0 ? frame_.top_width : 0);
    add(frame_.top, pad.hull({Interval::around(x, frame_.top_width), foot}), net);
    add_via_stack(cell_, tech_, frame_.top, frame_.stubs, field, Axis::y, net);
  }

  void draw_plates(const Site& site, const Point& origin) {
    const auto index = static_cast<size_t>(site.capacitor);
    const Point size = site.is_merged ? units_.merged_plates[index] : frame_.plate;
    const bool is_dummy = site.capacitor == MatrixCell::dummy;
    // Contacts lie by the edge that their conductor leaves over, so none runs far across a plate.
    const Cut& contact = tech_.cut(rules_.contact);
    const Length by_the_tab = min(size.x - frame_.strip_x - rules_.via_space,
                                  frame_.tab_x - frame_.cut_size - tech_[contact.layer].space);
    const Length strip_x =
        is_dummy ? max(frame_.strip_x, round_down(by_the_tab, tech_.grid)) : frame_.strip_x;
    const Point middle{origin.x + strip_x, origin.y + (site.is_merged ? frame_.pitch.y / 2 : 0)};
    const Point corner{origin.x, middle.y - round_down(size.y / 2, tech_.grid)};
    const Box plate = Box{{0, size.x}, {0, size.y}}.shifted(corner);
    const NetId top = net_of(site, pin::top_plate);
    const NetId bottom = net_of(site, pin::bottom_plate);
    const Box tab = frame_.field_at(origin.x + frame_.tab_x, origin.y);
    const Box under = plate.grown(rules_.enclosure)
                          .hull(tab.grown(origin.x + frame_.bottom_right - tab.x.high,
                                          frame_.bottom_right - frame_.tab_x + frame_.cut_size / 2));
    add(rules_.plate, plate, top, Role::plate);
    add(rules_.bottom, under, bottom, Role::plate);
    covers_.paint(Part::body, plate);
    covers_.paint(Part::all, under);
    covers_.finish(no_net);

    const Box strip =
        draw_contacts(plate, middle, site.is_merged ? 1 + fraction_of(units_.ratios[index]) : 1, top);
    const Box drop = frame_.field_at(origin.x + frame_.drop_x, origin.y);
    const bool is_bridged = frame_.drop_x != frame_.tab_x;
    add_via_stack(cell_, tech_, is_bridged ? frame_.top : rules_.bottom, frame_.stubs, drop, Axis::y, bottom);
    if (is_bridged || (is_dummy && tech_[rules_.bottom].level > tech_[frame_.stubs].level))
      add_via_stack(cell_, tech_, rules_.bottom, frame_.top, tab, Axis::y, bottom);
    if (is_bridged || is_dummy) {
      const Box bridge = tab.hull(drop).grown((frame_.top_width - frame_.cut_size) / 2);
      add(frame_.top,
          is_dummy ? Box{bridge.x.hull(strip.x), bridge.y} : made_legal(tech_, frame_.top, bridge, Axis::y),
          bottom);
    }
    if (!is_dummy) draw_feed(origin, strip, top);
  }

  /// The conductor on a plate couples to the bottom plate too, so its length there keeps to the plate's
  /// `share`.
  Box draw_contacts(const Box& plate, const Point& middle, double share, NetId net) {
    const Cut& cut = tech_.cut(rules_.contact);
    const double feed_um = (frame_.strip_x + rules_.enclosure).um();
    const Length wanted = Length::from_um(share * (feed_um + frame_.plate.y.um() / 2) - feed_um);
    const Length length =
        round_down(min(max(wanted, cut.size), plate.height() - 2 * cut.below.end), 2 * tech_.grid);
    const Box field{Interval::around(middle.x, cut.size), Interval::around(middle.y, length)};
    cell_.vias.push_back({rules_.contact, field, net});
    return add(frame_.top, field.grown((frame_.top_width - cut.size) / 2), net).box;
  }

  void draw_feed(const Point& origin, const Box& strip, NetId net) {
    const Length x = origin.x + frame_.feed_x;
    const Interval y = Interval::around(strip.y.centre(), frame_.top_width);
    add(frame_.top, {{x, strip.x.centre()}, y}, net);
    if (frame_.has_shared_top()) return;
    const Box field = frame_.field_at(x, origin.y);
    add(frame_.top,
        Box{Interval::around(x, frame_.top_width), y}.hull(
            field.grown((frame_.top_width - frame_.cut_size) / 2)),
        net);
    add_via_stack(cell_, tech_, frame_.top, frame_.stubs, field, Axis::y, net);
  }

  void draw_tracks(const std::vector<Site>& sites, Length left, TerminalId plate) {
    const bool is_top = plate == pin::top_plate;
    const size_t count = is_top ? frame_.top_tracks : frame_.bottom_tracks;
    // Every stub crosses all the tracks, so that every cell is loaded alike.
    const Interval across =
        Interval{frame_.track_x(0, is_top), frame_.track_x(std::max<size_t>(count, 1) - 1, is_top)}.grown(
            frame_.track_width / 2 + crossing_overhang(tech_, frame_.stubs, frame_.tracks));
    const Box pad = stack_pad(tech_, frame_.top, frame_.stubs, frame_.stubs,
                              frame_.field_at(is_top ? frame_.feed_x : frame_.drop_x, 0), Axis::x);
    const Interval stub_x = across.hull(pad.x).shifted(left);
    std::map<NetId, std::vector<Shape>> stubs;
    for (const Site& site : sites) {
      if (is_top && site.capacitor == MatrixCell::dummy) continue;
      const NetId net = net_of(site, plate);
      const Length y = frame_.origin(site.row, 0).y;
      if (net == frame_.shield && !is_top) {
        const Length to_bands = frame_.stub_width / 2 + tech_[frame_.stubs].clearance(frame_.pitch.y);
        for (const Interval& part : frame_.strips_of(stub_x, frame_.stubs))
          add(frame_.stubs, {part, Interval::around(y, 2 * to_bands)}, net);
      } else {
        stubs[net].push_back(add(frame_.stubs, {stub_x, Interval::around(y, frame_.stub_width)}, net));
      }
    }
    size_t index = 0;
    for (const auto& [net, own] : stubs) {
      const Shape track = draw_track(net, left + frame_.track_x(index++, is_top),
                                     (is_top ? own.front() : own.back()).box.y.centre(), is_top);
      for (const Shape& stub : own) add_crossing(cell_, tech_, track, stub);
    }
  }

  void record_devices() {
    const auto record = [&](std::string name, const Element* element, const Point& plate, int copies) {
      if (copies == 0) return;
      cell_.devices.push_back(
          {.name = std::move(name),
           .element = element != nullptr ? element->name : "",
           .type = &type_,
           .nets = element != nullptr ? element->nets : ByTerminal<NetId>(2, frame_.shield),
           .width = plate.x,
           .length = plate.y,
           .copies = copies,
           .value = plate_farads(type_, plate)});
    };
    for (size_t i = 0; i < request_.elements.size(); ++i) {
      const Element& element = request_.elements[i];
      const int merged = fraction_of(units_.ratios[i]) > 0 ? 1 : 0;
      record(element.name, &element, frame_.plate,
             static_cast<int>(cells_for(units_.ratios[i])) - 2 * merged);
      record(element.name + "_merged", &element, units_.merged_plates[i], merged);
    }
    record(request_.elements[0].name + "_dummy", nullptr, frame_.plate,
           frame_.rows * frame_.columns - static_cast<int>(cells_for(units_.ratios)));
  }

  const Request& request_;
  const Units& units_;
  const ArrayFrame& frame_;
  const Technology& tech_;
  const DeviceType::Capacitor& rules_;
  const DeviceType& type_;
  const Matrix& matrix_;
  Cell cell_;
  CoverPainter covers_;
  std::map<std::pair<NetId, bool>, Shape> buses_;  ///< By net, and whether it is above the array.
  std::vector<Shape> bands_;
};

}  // namespace

Cell draw_array(const Request& request, const Units& units, const ArrayFrame& frame, const Matrix& matrix) {
  return ArrayPainter(request, units, frame, matrix).draw();
}

}  // namespace cairo
