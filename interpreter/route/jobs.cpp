#include "interpreter/route/jobs.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

Job::Rest whole_net(const RoutingProblem& problem, NetId net) {
  return {net, std::vector<bool>(problem.net(net).terminals.size()), problem.net(net).pins};
}

/// The metal of `left` that reaches `margin` left of the axis and whose image is metal of `right`.
Patches shared_metal(const Patches& left, const Patches& right, Length axis, Length margin,
                     const Technology& tech) {
  Patches shared;
  for (const Patch& own : left) {
    for (const Patch& other : right) {
      const Box common = own.box.common(reflected(other.box, axis));
      if (own.layer != other.layer || own.box.long_axis() != other.box.long_axis() || !common.has_area() ||
          common.x.low >= axis - margin)
        continue;
      if (common.thickness() >= min(own.box.thickness(), other.box.thickness()) &&
          common.thickness() >= tech[own.layer].width)
        shared.push_back({own.layer, common});
    }
  }
  return shared;
}

bool are_images(const PinGoal& left, const PinGoal& right, Length axis) {
  if (!left.side || !right.side) return !left.side && !right.side;
  if (left.layer != right.layer || left.through != right.through ||
      left.at.has_value() != right.at.has_value())
    return false;
  if (axis_of(*left.side) == Axis::y)
    return left.side == right.side && (!left.at || (*left.at + *right.at == 2 * axis && *left.at <= axis));
  return left.side == Side::west && right.side == Side::east && left.at == right.at && !left.through;
}

void mirror_pins(Job& job, Length axis, bool declared) {
  std::vector<PinGoal>& own = job.rests.front().pins;
  std::erase_if(own, [&](PinGoal pin) {
    if (job.image != job.net) {
      std::vector<PinGoal>& other = job.rests.back().pins;
      const auto image = std::ranges::find_if(
          other, [&](const PinGoal& candidate) { return are_images(pin, candidate, axis); });
      if (image == other.end()) return false;
      other.erase(image);
    } else if (pin.side && axis_of(*pin.side) == Axis::x) {
      // Its image is a pin on the far side, which only a pin that feeds through, or a declared symmetry, asks
      // for.
      if (!pin.through && !declared) return false;
      pin.side = Side::west;
      pin.through = false;
    } else if (pin.at && *pin.at > axis) {
      return false;
    }
    job.mirrored_pins.push_back(pin);
    return true;
  });
}

Job mirrored_job(const RoutingProblem& problem, const Technology& tech, NetId net, NetId image) {
  const Length axis = *problem.axis;
  Job job{.net = net, .image = image, .must_reach_axis = net == image, .rests = {whole_net(problem, net)}};
  if (image != net) job.rests.push_back(whole_net(problem, image));
  std::vector<bool>& own_joined = job.rests.front().joined;
  std::vector<bool>& image_joined = job.rests.back().joined;
  for (size_t i = 0; i < own_joined.size(); ++i) {
    for (size_t j = 0; j < image_joined.size() && !own_joined[i]; ++j) {
      if (image_joined[j]) continue;
      Patches shared = shared_metal(problem.net(net).terminals[i], problem.net(image).terminals[j], axis,
                                    net == image ? 0 : routing_pitch(tech), tech);
      if (shared.empty()) continue;
      job.mirrored_terminals.push_back(std::move(shared));
      own_joined[i] = image_joined[j] = true;
      job.must_reach_axis = job.must_reach_axis && i != j;
    }
  }
  job.is_complete_image =
      std::ranges::count(own_joined, false) + std::ranges::count(image_joined, false) == 0;
  if (job.mirrored_terminals.empty()) {
    job.image = no_net;
    return job;
  }
  mirror_pins(job, axis, problem.net(net).mirror != no_net);
  if (image != net && (!job.rests.front().pins.empty() || !job.rests.back().pins.empty()))
    job.is_complete_image = false;
  return job;
}

Job job_for(const RoutingProblem& problem, const Technology& tech, NetId net) {
  const NetId partner = problem.net(net).mirror;
  if (problem.axis && partner != no_net) {
    Job job = mirrored_job(problem, tech, net, partner);
    Job swapped = mirrored_job(problem, tech, partner, net);
    return swapped.mirrored_terminals.size() > job.mirrored_terminals.size() ? swapped : job;
  }
  // A lopsided neighbour would load one of two symmetric nets more, so whatever can be mirrored is.
  if (problem.axis && problem.mirror_undeclared) {
    Job job = mirrored_job(problem, tech, net, net);
    if (job.is_complete_image) return job;
  }
  return {.net = net, .rests = {whole_net(problem, net)}};
}

int priority(const NetGoal& net) {
  if (net.shielded) return 0;
  if (net.net_class == NetClass::sensitive) return 1;
  if (net.mirror != no_net) return 2;
  return net.net_class == NetClass::supply ? 4 : 3;
}

}  // namespace

std::vector<Job> plan_jobs(const RoutingProblem& problem, const Technology& tech) {
  std::vector<Job> jobs;
  for (const NetId net : problem.nets.ids()) {
    const NetGoal& goal = problem.net(net);
    const bool in_a_pair = problem.axis && goal.mirror != no_net && goal.mirror != net;
    if (in_a_pair ? goal.mirror > net : goal.terminals.size() > 1 || !goal.pins.empty())
      jobs.push_back(job_for(problem, tech, net));
  }
  std::ranges::stable_sort(jobs, {}, [&](const Job& job) { return priority(problem.net(job.net)); });
  return jobs;
}

}  // namespace cairo
