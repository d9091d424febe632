#include "generators/capacitor/plates.hpp"

#include <algorithm>
#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/covers.hpp"

namespace cairo {
namespace {

class PlatePainter {
 public:
  PlatePainter(const Request& request, const PlateGrid& grid)
      : request_(request),
        grid_(grid),
        tech_(*request.tech),
        type_(*request.elements[0].type),
        rules_(type_.capacitor),
        cut_(tech_.cut(rules_.contact)),
        top_(cut_.upper),
        m2_(tech_.metal(2)),
        top_net_(request.elements[0].nets[pin::top_plate]),
        bottom_net_(request.elements[0].nets[pin::bottom_plate]),
        cell_(request.empty_cell()) {}

  Cell draw() {
    // Two micrometres of spine keep the plate's resistance low, and stay clear of the rules for wide metal.
    constexpr Length preferred_spine = 2000;
    const Length room = round_down(grid_.plate.x - 2 * cut_.below.end, 2 * tech_.grid);
    const Length wanted = max(preferred_spine, width_for_current(tech_, m2_, amps(top_net_)));
    contacts_width_ = max(cut_.size, min(room, wanted - 2 * cut_.above.end));
    landing_size_ = max(stack_cut_size(tech_, top_, m2_), stack_cut_size(tech_, rules_.bottom, top_));
    if (is_stacked()) landing_size_ = max(landing_size_, stack_cut_size(tech_, upper_cut().upper, m2_));
    spine_width_ = max(tech_[top_].width, contacts_width_ + 2 * cut_.above.end,
                       stack_pad(tech_, top_, m2_, top_, landing(0, 0), Axis::x).width());
    const Length pitch = tech_.even(max(
        grid_.plate.x + 2 * rules_.enclosure + rules_.clearance,
        spine_width_ + tech_[top_].clearance(spine_width_),
        is_stacked() ? spine_width_ + 2 * upper_cut().above.end + tech_[upper_cut().upper].clearance() : 0));

    Box plates = Box::none();
    for (int column = 0; column < grid_.columns; ++column) plates = plates.hull(draw_column(column * pitch));
    for (Shape& strap : straps_) {
      strap.box.x = strap.box.x.hull(plates.x);
      cell_.add(strap);
      cell_.connectors.push_back({strap.net, {{m2_, strap.box}}});
    }
    cell_.keep_outs.push_back({plates.grown(rules_.clearance)});
    cell_.box = evened(tech_, cell_.box);
    return std::move(cell_);
  }

 private:
  bool is_stacked() const { return request_.elements.size() > 1; }
  const Cut& upper_cut() const { return tech_.cut(request_.elements[1].type->capacitor.contact); }

  /// The conductor that contacts the lower plates is the bottom of the upper ones, whose own spine runs
  /// north.
  void stack_second_plates(const std::vector<Box>& plates, Length x, Length strap_y) {
    const DeviceType::Capacitor& rules = request_.elements[1].type->capacitor;
    const Cut& cut = upper_cut();
    const Length room = round_down(plates[0].width() - 2 * cut.below.end, 2 * tech_.grid);
    Box contacts = Box::none();
    for (const Box& plate : plates) {
      cell_.add(Shape{rules.plate, plate, bottom_net_, Role::plate});
      const Box field{Interval::around(x, max(cut.size, min(room, contacts_width_))),
                      plate.y.grown(-cut.below.end)};
      cell_.vias.push_back({rules.contact, field, bottom_net_});
      contacts = contacts.hull(field);
    }
    cell_.add(Shape{rules.bottom, plates.front().hull(plates.back()).grown(rules.enclosure), top_net_,
                    Role::plate});
    run_to_strap(straps_[1], cut.upper, contacts.grown(cut.above.end), strap_y, bottom_net_);
  }

  double amps(NetId net) const { return request_.net(net).amps; }
  Box landing(Length x, Length y) const {
    return {Interval::around(x, max(contacts_width_, landing_size_)), Interval::around(y, landing_size_)};
  }

  /// How far outside the keep-out a strap's centre lies, for its own pads and the router's to stay outside.
  Length strap_offset(NetId net) const {
    const LayerId m3 = tech_.metal(3);
    Length height =
        max(tech_.least_length(m3, standard_width(tech_, m3)), strap_width(net) + standard_width(tech_, m3));
    if (tech_[rules_.bottom].level > tech_[m2_].level) {
      height =
          max(height, made_legal(tech_, rules_.bottom,
                                 stack_pad(tech_, top_, m2_, rules_.bottom, landing(0, 0), Axis::x), Axis::x)
                          .height());
    }
    return rules_.clearance + tech_.even(height) / 2;
  }

  Length strap_width(NetId net) const {
    return max(width_for_current(tech_, m2_, amps(net)),
               stack_pad(tech_, top_, m2_, m2_, landing(0, 0), Axis::x).height());
  }

  /// Returns the bottom plate.
  Box draw_column(Length left) {
    const Length x = round_down(left + grid_.plate.x / 2, tech_.grid);
    const Interval spine = Interval::around(x, spine_width_);
    CoverPainter covers(tech_, type_, cell_);
    Box plate;
    Length spine_top;
    std::vector<Box> plates;
    for (int row = 0; row < grid_.rows; ++row) {
      const Length y = row * (grid_.plate.y + tech_[rules_.plate].space);
      plate = {{left, left + grid_.plate.x}, {y, y + grid_.plate.y}};
      cell_.add(Shape{rules_.plate, plate, top_net_, Role::plate});
      covers.paint(Part::body, plate);
      plates.push_back(plate);
      const Box field{Interval::around(x, contacts_width_), plate.y.grown(-cut_.below.end)};
      cell_.vias.push_back({rules_.contact, field, top_net_});
      spine_top = field.y.high + cut_.above.end;
    }

    const bool from_above = rules_.bottom_from_above || tech_[rules_.bottom].level < tech_[m2_].level;
    const LayerId leaves_on = from_above ? top_ : m2_;
    Length tab_y = plate.y.high + rules_.via_space + landing_size_ / 2;
    const Length riser_end =
        stack_pad(tech_, rules_.bottom, leaves_on, leaves_on, landing(x, 0), Axis::y).y.high;
    if (from_above) tab_y = max(tab_y, spine_top + tech_[top_].clearance(spine_width_) + riser_end);
    const Box tab = landing(x, tab_y);
    const Box tab_pad = stack_pad(tech_, rules_.bottom, leaves_on, rules_.bottom, tab, Axis::x)
                            .hull(from_above ? tab.grown(rules_.via_space) : tab);
    const Box bottom = Box{plate.x, {0, plate.y.high}}.grown(rules_.enclosure).hull(tab_pad);
    cell_.add(Shape{rules_.bottom, bottom, bottom_net_, Role::plate});
    covers.paint(Part::all, bottom);
    covers.finish(no_net);

    run_to_strap(straps_[0], top_, {spine, {0, spine_top}}, bottom.y.low - strap_offset(top_net_), top_net_);
    add_via_stack(cell_, tech_, rules_.bottom, leaves_on, tab, Axis::x, bottom_net_);
    const Box riser = stack_pad(tech_, rules_.bottom, leaves_on, leaves_on, tab, Axis::y);
    const Length strap_y = bottom.y.high + strap_offset(bottom_net_);
    run_to_strap(straps_[1], leaves_on, {from_above ? riser.x.hull(spine) : riser.x, riser.y}, strap_y,
                 bottom_net_);
    if (is_stacked()) stack_second_plates(plates, x, strap_y);
    return bottom;
  }

  /// Extends `start` on its layer to the height of a strap, and joins the two.
  void run_to_strap(Shape& strap, LayerId layer, const Box& start, Length y, NetId net) {
    const Box field = landing(start.x.centre(), y);
    const Box pad = stack_pad(tech_, layer, m2_, m2_, field, Axis::x);
    strap = {m2_, strap.box.hull({pad.x.hull(start.x), Interval::around(y, strap_width(net))}), net};
    cell_.add(Shape{
        layer,
        made_legal(tech_, layer, start.hull(stack_pad(tech_, layer, m2_, layer, field, Axis::y)), Axis::y),
        net});
    add_via_stack(cell_, tech_, layer, m2_, field, Axis::x, net);
  }

  const Request& request_;
  const PlateGrid& grid_;
  const Technology& tech_;
  const DeviceType& type_;
  const DeviceType::Capacitor& rules_;
  const Cut& cut_;
  LayerId top_;
  LayerId m2_;
  NetId top_net_;
  NetId bottom_net_;
  Cell cell_;
  Length contacts_width_;
  Length landing_size_;
  Length spine_width_;
  std::array<Shape, 2> straps_{Shape{.box = Box::none()}, Shape{.box = Box::none()}};
};

}  // namespace

double plate_farads(const DeviceType& type, const Point& plate) {
  return (type.capacitor.ff_per_um2 * plate.x.um() * plate.y.um() +
          type.capacitor.ff_per_um * 2 * (plate.x + plate.y).um() + type.capacitor.ff_per_plate) *
         1e-15;
}

bool is_legal_plate(const Technology& tech, const DeviceType& type, const Point& plate) {
  return plate.x >= type.min_width && plate.y >= type.min_length &&
         plate.x.nm() * plate.y.nm() >= tech[type.capacitor.plate].area &&
         (type.capacitor.max_area == 0 || plate.x.nm() * plate.y.nm() <= type.capacitor.max_area);
}

Length plate_length_for(const Technology& tech, const DeviceType& type, Length width, double farads) {
  const DeviceType::Capacitor& rules = type.capacitor;
  const double length_um = (farads * 1e15 - rules.ff_per_plate - 2 * rules.ff_per_um * width.um()) /
                           (rules.ff_per_um2 * width.um() + 2 * rules.ff_per_um);
  return tech.snap(Length::from_um(std::clamp(length_um, 0.0, largest_length.um())));
}

Cell draw_plates(const Request& request, const PlateGrid& grid) { return PlatePainter(request, grid).draw(); }

}  // namespace cairo
