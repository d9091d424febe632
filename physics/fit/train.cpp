// Stochastic gradient descent with Adam (Kingma and Ba 2015), one scene a step. Each channel's weights are
// the sum of its family's and of its own, which decay, so a sheet that few scenes use behaves as its kin do.
#include "physics/fit/train.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/numeric/random.hpp"

namespace cairo {
namespace {

constexpr float first_rate = 0.005F;
constexpr float own_rate_share = 0.5F;
constexpr float family_decay = 0.005F;
constexpr float own_decay = 0.05F;
constexpr float mean_memory = 0.9F;
constexpr float square_memory = 0.995F;
constexpr float first_spread = 0.25F;
constexpr size_t channel_size = std::tuple_size_v<ChannelWeights>;

struct Learner {
  ChannelWeights value{};
  ChannelWeights mean{};
  ChannelWeights square{};

  CAIRO_WIDE_VECTORS void step(const ChannelWeights& slope, float rate, float decay) {
    for (size_t i = 0; i < channel_size; ++i) {
      mean[i] = mean[i] * mean_memory + slope[i] * (1 - mean_memory);
      // The constants keep a weight still that no scene has much to say about, and its moments normal
      // numbers.
      mean[i] = mean[i] + 1e-20F;
      square[i] = square[i] * square_memory + (slope[i] * slope[i] + 1e-20F) * (1 - square_memory);
      value[i] = value[i] * (1 - rate * decay) - mean[i] * rate / (sqrt(square[i]) + 1e-4F);
    }
  }
};

class Trainer {
 public:
  explicit Trainer(const SheetStack& stack) : fit_(stack), slopes_(fit_.weights) {
    for (const Outlook& outlook : fit_.outlooks) {
      own_.emplace_back(outlook.channels());
      for (const int number : outlook.families) {
        const auto [family, is_new] = families_.try_emplace(number);
        if (is_new) scatter(family->second.learner.value);
      }
    }
    gather_weights();
  }

  CapacitanceFit run(const std::vector<SolvedScene>& scenes, int passes) && {
    std::vector<Lesson> lessons;
    lessons.reserve(scenes.size());
    for (const SolvedScene& scene : scenes) lessons.emplace_back(scene, fit_);
    const auto steps = static_cast<float>(passes) * static_cast<float>(lessons.size());
    constexpr float warm_up_steps = 200;
    float done = 0;
    for (int pass = 0; pass < passes; ++pass) {
      random_.shuffle(lessons);
      for (const Lesson& lesson : lessons) {
        done += 1;
        learn(lesson, first_rate * std::min(done / warm_up_steps, 1 - done / steps));
      }
    }
    return std::move(fit_);
  }

 private:
  struct Family {
    Learner learner;
    ChannelWeights slope{};
  };

  /// Mostly above zero, so that no number of the summary starts out dead.
  void scatter(ChannelWeights& weights) {
    for (size_t i = 0; i + 1 < channel_size; ++i) {
      const float spread = i < block_from(0) ? first_spread : first_spread / 4;
      for (size_t lane = 0; lane < Lanes::count; ++lane)
        weights[i].set(lane, spread * static_cast<float>(2 * random_.fraction() - 0.8));
    }
  }

  template <class Visit>
  void each_channel(Visit&& visit) {
    for (size_t outlook = 0; outlook < own_.size(); ++outlook) {
      for (size_t channel = 0; channel < own_[outlook].size(); ++channel)
        visit(outlook, channel, families_.at(fit_.outlooks[outlook].families[channel]));
    }
  }

  void learn(const Lesson& lesson, float rate) {
    lesson.add_slopes(fit_, slopes_);
    each_channel([&](size_t outlook, size_t channel, Family& family) {
      const ChannelWeights slope = std::exchange(slopes_[outlook][channel], {});
      own_[outlook][channel].step(slope, own_rate_share * rate, own_decay);
      for (size_t i = 0; i < channel_size; ++i) family.slope[i] += slope[i];
    });
    for (auto& [number, family] : families_)
      family.learner.step(std::exchange(family.slope, {}), rate, family_decay);
    gather_weights();
  }

  void gather_weights() {
    each_channel([&](size_t outlook, size_t channel, const Family& family) {
      ChannelWeights& weights = fit_.weights[outlook][channel];
      for (size_t i = 0; i < channel_size; ++i)
        weights[i] = family.learner.value[i] + own_[outlook][channel].value[i];
    });
  }

  CapacitanceFit fit_;
  WeightSlopes slopes_;
  SeededRandom random_{1};
  std::map<int, Family> families_;
  std::vector<std::vector<Learner>> own_;
};

}  // namespace

CapacitanceFit fitted_to(const SheetStack& stack, const std::vector<SolvedScene>& scenes, int passes) {
  return Trainer(stack).run(scenes, passes);
}

}  // namespace cairo
