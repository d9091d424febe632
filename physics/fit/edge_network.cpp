#include "physics/fit/edge_network.hpp"

namespace cairo {

CAIRO_WIDE_VECTORS void EdgeNetwork::add_slopes(std::span<const ChannelReading> readings,
                                                std::span<const Lanes> by_output,
                                                std::span<ChannelWeights> by_weight) const {
  const Summary summary = summary_of(readings);
  // By number of the summary. The sums across lanes are left to the end.
  std::array<Lanes, summary_parts * Lanes::count> by_number{};
  for (size_t i = 0; i < readings.size(); ++i) {
    const uint32_t channel = readings[i].channel;
    const Lanes root = root_of_gain(channel, summary);
    const Lanes by_sum = by_output[i] * af_per_um(channel, root) / (root + 1e-6F);
    by_weight[channel].back() += by_sum;
    for (size_t number = 0; number < by_number.size(); ++number) {
      by_weight[channel][block_from(0) + number] +=
          by_sum * summary[number / Lanes::count][number % Lanes::count];
      by_number[number] += by_sum * weights_[channel][block_from(0) + number];
    }
  }
  for (size_t part = 0; part < summary_parts; ++part) {
    Lanes by_part;
    for (size_t lane = 0; lane < Lanes::count; ++lane)
      by_part.set(lane, by_number[part * Lanes::count + lane].sum());
    by_part = where_positive(summary[part], by_part);
    for (const ChannelReading& reading : readings) {
      const Lanes inputs = bounded(reading);
      for (size_t lane = 0; lane < Lanes::count; ++lane)
        by_weight[reading.channel][block_into(part) + lane] += by_part * inputs[lane];
    }
  }
}

}  // namespace cairo
