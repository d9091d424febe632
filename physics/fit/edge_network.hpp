#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "physics/fit/surveyor.hpp"

namespace cairo {

/// The numbers in which an edge's readings are summed up: how it is screened, and from where. More of them,
/// or more layers, do not make the model any better.
using Summary = std::array<Lanes, 2>;
inline constexpr size_t summary_parts = std::tuple_size_v<Summary>;

/// The fitted numbers of one channel: a block of eight by eight into each part of the summary, one from each
/// part, and a bias.
using ChannelWeights = std::array<Lanes, 2 * summary_parts * Lanes::count + 1>;
constexpr size_t block_into(size_t part) { return part * Lanes::count; }
constexpr size_t block_from(size_t part) { return block_into(summary_parts + part); }

/// A network with one hidden layer gives each lane's capacitance for a wholly covered band. The capacitance
/// to a conductor is that times what it covers, so it is never negative, and does not depend on which nets
/// the other shapes are on.
class EdgeNetwork {
 public:
  /// `weights` is by channel.
  EdgeNetwork(const Outlook& outlook, std::span<const ChannelWeights> weights)
      : outlook_(outlook), weights_(weights) {}

  /// Calls `visit(conductor, attofarads)` for each of the edge's sightings.
  template <class Visit>
  void each_coupling(const EdgeSurvey& edge, Visit&& visit) const {
    const Summary summary = summary_of(edge.readings);
    Lanes attofarads;
    for (size_t i = 0; i < edge.sightings.size(); ++i) {
      const Sighting& seen = edge.sightings[i];
      if (i == 0 || seen.reading != edge.sightings[i - 1].reading) {
        const uint32_t channel = edge.readings[seen.reading].channel;
        attofarads = af_per_um(channel, root_of_gain(channel, summary)) * edge.length_um;
      }
      visit(seen.conductor, (attofarads * seen.lanes).sum());
    }
  }

  /// Carries the slopes of an error from each reading's outputs back to the weights.
  void add_slopes(std::span<const ChannelReading> readings, std::span<const Lanes> by_output,
                  std::span<ChannelWeights> by_weight) const;

 private:
  static Lanes applied(const ChannelWeights& weights, size_t block, const Lanes& inputs) {
    const auto term = [&](size_t lane) { return weights[block + lane] * inputs[lane]; };
    return ((term(0) + term(1)) + (term(2) + term(3))) + ((term(4) + term(5)) + (term(6) + term(7)));
  }

  /// Shapes closer than any rule allows must not drive the network out of the range that it was fitted on.
  static Lanes bounded(const ChannelReading& reading) { return min(reading.lanes, Lanes::all(2)); }

  Summary summary_of(std::span<const ChannelReading> readings) const {
    Summary summary{};
    for (const ChannelReading& reading : readings) {
      for (size_t part = 0; part < summary_parts; ++part)
        summary[part] += applied(weights_[reading.channel], block_into(part), bounded(reading));
    }
    for (Lanes& part : summary) part = max(part, {});
    return summary;
  }

  /// Its eighth power multiplies the channel's scale. That is close to an exponential, and quicker.
  Lanes root_of_gain(uint32_t channel, const Summary& summary) const {
    Lanes sum = weights_[channel].back();
    for (size_t part = 0; part < summary_parts; ++part)
      sum += applied(weights_[channel], block_from(part), summary[part]);
    return where_positive(sum + 7, sum * 0.125F + 1);
  }

  Lanes af_per_um(uint32_t channel, const Lanes& root) const {
    const Lanes square = root * root;
    return outlook_.scales[channel] * ((square * square) * (square * square));
  }

  const Outlook& outlook_;
  std::span<const ChannelWeights> weights_;
};

}  // namespace cairo
