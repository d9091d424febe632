#include "generators/resistor/segments.hpp"

#include <algorithm>
#include <map>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"
#include "generators/resistor/resistor.hpp"

namespace cairo {
namespace {

class SegmentPainter {
 public:
  SegmentPainter(const Request& request, const SegmentPlan& plan)
      : request_(request),
        plan_(plan),
        tech_(*request.tech),
        type_(*request.elements[0].type),
        cut_(tech_.cut(type_.resistor.contact)),
        m1_(tech_.metal(1)),
        m2_(tech_.metal(2)),
        bulk_(resistor_bulk(request)),
        head_length_(type_.resistor.contact_offset + cut_.length + cut_.below.end),
        cell_(request.empty_cell()) {}

  Cell draw() {
    cell_.nets.insert(cell_.nets.end(), plan_.inner_nets.begin(), plan_.inner_nets.end());
    CoverPainter covers(tech_, type_, cell_);
    const Box bodies{body(0).x.hull(body(plan_.segments.size() - 1).x), body(0).y};
    for (size_t i = 0; i < plan_.segments.size(); ++i) {
      cell_.add(Shape{type_.resistor.body, body(i), no_net, Role::body});
      if (type_.resistor.marker != type_.resistor.body) cell_.add(Shape{type_.resistor.marker, body(i)});
      covers.paint(Part::body, body(i));
      record(i);
    }
    for (const Side end : {Side::south, Side::north}) {
      wire_end(end);
      covers.paint(Part::heads, {bodies.x, beyond(end, 0, head_length_)}, opposite(end));
    }
    covers.paint(Part::bodies, bodies);
    covers.paint(Part::array, bodies.grown(0, head_length_));
    covers.finish(no_net);
    if (bulk_ != no_net) add_bulk_tap(bodies);
    // Metal over some of an array's resistors strains them, and shades them from the anneal.
    if (request_.elements.size() > 1) cell_.keep_outs.push_back({bodies, KeepOut::Kind::avoid});
    cell_.box = evened(tech_, cell_.box);
    return std::move(cell_);
  }

 private:
  Box body(size_t index) const {
    const Length left = index * tech_.even(plan_.width + type_.resistor.space);
    return {{left, left + plan_.width}, {0, plan_.length}};
  }

  /// A range measured outwards from one end of the bodies.
  Interval beyond(Side end, Length from, Length to) const {
    return end == Side::north ? Interval{plan_.length + from, plan_.length + to} : Interval{-to, -from};
  }

  bool is_port(NetId net) const { return net.index() < request_.nets.size(); }

  double amps_in(NetId net) const {
    if (is_port(net)) return request_.net(net).amps;
    return std::ranges::max_element(request_.elements, {}, &Element::amps)->amps;
  }

  void record(size_t index) {
    const SegmentPlan::Segment& segment = plan_.segments[index];
    const bool is_dummy = segment.element < 0;
    const Element& owner = request_.elements[static_cast<size_t>(std::max(0, segment.element))];
    DrawnDevice device{.name = plan_.segments.size() == 1
                                   ? owner.name
                                   : fmt::format("{}_{}{}", owner.name, is_dummy ? "dummy" : "s", index + 1),
                       .element = is_dummy ? "" : owner.name,
                       .type = &type_,
                       .nets = {segment.bottom, segment.top},
                       .width = plan_.width,
                       .length = plan_.length,
                       .value = segment_ohms(type_, plan_.width, plan_.length),
                       .parallel_chains = owner.copies};
    if (bulk_ != no_net) device.nets.push_back(bulk_);
    cell_.devices.push_back(std::move(device));
  }

  /// Returns the head's m1.
  Box draw_head(size_t index, Side end, NetId net) {
    const Interval x = body(index).x;
    cell_.add(Shape{tech_.poly, {x, beyond(end, 0, head_length_)}, net, Role::head});
    const Box field{x.grown(-cut_.below.side),
                    beyond(end, type_.resistor.contact_offset, type_.resistor.contact_offset + cut_.length)};
    cell_.vias.push_back({type_.resistor.contact, field, net});
    Box metal = made_legal(tech_, cut_.upper, cut_.above.around(field, Axis::y), Axis::y);
    if (cut_.upper != m1_) {
      cell_.add(Shape{cut_.upper, metal, net});
      add_via_stack(cell_, tech_, cut_.upper, m1_, field, Axis::y, net);
      metal = stack_pad(tech_, cut_.upper, m1_, m1_, field, Axis::y);
    }
    metal.x = metal.x.hull(stub_x(index));
    metal = made_legal(tech_, m1_, metal, Axis::y);
    cell_.add(Shape{m1_, metal, net});
    return metal;
  }

  Interval stub_x(size_t index, double amps = 0) const {
    const Length width = min(width_for_current(tech_, m1_, amps), round_down(plan_.width, 2 * tech_.grid));
    return Interval::around(round_down(body(index).x.centre(), tech_.grid),
                            max(width, contact_line_width(tech_)));
  }

  /// Neighbours in series are linked in m1. Every other net gets an m2 track; inner nets share tracks.
  void wire_end(Side end) {
    std::multimap<NetId, std::vector<size_t>> heads_of;
    std::vector<Box> heads;
    for (size_t i = 0; i < plan_.segments.size(); ++i) {
      const SegmentPlan::Segment& segment = plan_.segments[i];
      const NetId net = end == Side::north ? segment.top : segment.bottom;
      heads.push_back(draw_head(i, end, net));
      if (segment.element >= 0 || (end == Side::south && bulk_ == no_net)) {
        const auto [first, after] = heads_of.equal_range(net);
        const bool continues =
            first != after && (!plan_.is_chained || std::prev(after)->second.back() + 1 == i);
        (continues ? std::prev(after) : heads_of.emplace(net, std::vector<size_t>()))->second.push_back(i);
      }
      if (segment.element < 0)
        cell_.add(Shape{m1_, {stub_x(i), heads[i].y.hull(Interval::around(0, 0))}, net});
    }
    Length width = two_cut_width(tech_, m2_, m1_);
    for (const auto& entry : heads_of)
      width = max(width, width_for_current(tech_, m2_, amps_in(entry.first)));
    const Length pitch = width + space_between_straps(tech_, 2, width);
    const Interval full_width = heads.front().x.hull(heads.back().x);

    std::vector<std::vector<Interval>> tracks;
    for (const auto& [net, members] : heads_of) {
      if (members.size() == 2 && members[1] == members[0] + 1 && has_no_other_head(net)) {
        cell_.add(Shape{m1_, heads[members.front()].hull(heads[members.back()]), net});
        continue;
      }
      Interval x = stub_x(members.front(), amps_in(net))
                       .hull(stub_x(members.back(), amps_in(net)))
                       .grown(crossing_overhang(tech_, m2_, m1_));
      x = (is_port(net) && !plan_.is_chained ? x.hull(full_width) : x)
              .at_least(max(tech_.least_length(m2_, width), width + 2 * tech_.grid), tech_.grid);
      const Length offset =
          max(type_.resistor.contact_offset, head_length_ - width) + claim_track(tracks, x) * pitch;
      const Shape strap{m2_, {x, beyond(end, offset, offset + width)}, net};
      cell_.add(strap);
      if (is_port(net)) cell_.connectors.push_back({net, {{m2_, strap.box}}});
      for (const size_t i : members) {
        const Shape stub{
            m1_,
            {stub_x(i, amps_in(net)), heads[i].y.hull(strap.box.y.grown(crossing_overhang(tech_, m1_, m2_)))},
            net};
        cell_.add(stub);
        add_crossing(cell_, tech_, stub, strap);
      }
    }
  }

  /// Than the two of a link.
  bool has_no_other_head(NetId net) const {
    if (!is_port(net)) return true;
    const auto count = [&](NetId SegmentPlan::Segment::*end) {
      return std::ranges::count(plan_.segments, net, end);
    };
    return plan_.is_chained && request_.net(net).is_private && net != bulk_ &&
           count(&SegmentPlan::Segment::top) + count(&SegmentPlan::Segment::bottom) == 2;
  }

  size_t claim_track(std::vector<std::vector<Interval>>& tracks, const Interval& x) const {
    const auto in_the_way = [&](const Interval& taken) {
      return -taken.common(x).size() < tech_[m2_].clearance();
    };
    size_t track = 0;
    while (track < tracks.size() && std::ranges::any_of(tracks[track], in_the_way)) ++track;
    if (track == tracks.size()) tracks.emplace_back();
    tracks[track].push_back(x);
    return track;
  }

  /// A well lies under thick oxide whole or not at all, so such a resistor takes a thick transistor's.
  const DeviceType* thick_well_style() const {
    if (request_.net(bulk_).is_p_bulk || !tech_.has_thick_oxide(type_)) return nullptr;
    const auto found = std::ranges::find_if(tech_.devices, [&](const DeviceType& type) {
      return type.kind == DeviceKind::mos && type.mos.p_channel && tech_.has_thick_oxide(type);
    });
    return found == tech_.devices.end() ? nullptr : &*found;
  }

  void add_bulk_tap(const Box& bodies) {
    const DeviceType* thick = thick_well_style();
    const DeviceType& style = thick != nullptr ? *thick : tech_.tap_style(!request_.net(bulk_).is_p_bulk);
    const Length strap = width_for_current(tech_, m2_, amps_in(bulk_));
    Length y = -head_length_ - type_.resistor.tap_space - style.mos.tap_width / 2;
    for (const Shape& shape : cell_.shapes) {
      if (shape.layer != m1_ && shape.layer != m2_) continue;
      y = min(y, shape.box.y.low - tech_[shape.layer].clearance(strap) -
                     max(strap, contact_line_width(tech_)) / 2);
    }
    CoverPainter covers(tech_, style, cell_);
    covers.paint(Part::array, bodies.grown(0, head_length_));
    add_tap_strip(cell_, tech_, covers, style, bodies.x, y, bulk_, amps_in(bulk_));
    if (thick != nullptr) {
      const Box tap{bodies.x.at_least(4 * style.mos.tap_width, tech_.grid),
                    Interval::around(y, style.mos.tap_width)};
      covers.paint(Part::all, tap.hull(bodies.grown(0, head_length_)));
    }
    covers.finish(bulk_);
    for (size_t i = 0; i < plan_.segments.size(); ++i) {
      if (plan_.segments[i].element < 0) cell_.add(Shape{m1_, {stub_x(i), {y, 0}}, bulk_});
    }
  }

  const Request& request_;
  const SegmentPlan& plan_;
  const Technology& tech_;
  const DeviceType& type_;
  const Cut& cut_;
  LayerId m1_;
  LayerId m2_;
  NetId bulk_;
  Length head_length_;
  Cell cell_;
};

}  // namespace

NetId resistor_bulk(const Request& request) {
  const ByTerminal<NetId>& nets = request.elements[0].nets;
  return nets.has(pin::resistor_bulk) ? nets[pin::resistor_bulk] : no_net;
}

Cell draw_segments(const Request& request, const SegmentPlan& plan) {
  return SegmentPainter(request, plan).draw();
}

}  // namespace cairo
