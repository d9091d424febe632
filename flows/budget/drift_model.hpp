#pragma once

#include "flows/budget/bounds.hpp"
#include "flows/budget/limits.hpp"
#include "flows/budget/snapshot.hpp"

namespace cairo {

/// Simulates a subcircuit's text, and gives the measures that have a limit.
using Measurer = std::function<std::vector<double>(const std::string&)>;

/// What gets a bound: one parasitic, or for a matched pair its mean and the excess of each over the other.
struct Term {
  enum class Form { single, mean, excess };
  Form form = Form::single;
  Parasitic first;
  Parasitic second;
  std::vector<double> sensitivities;  ///< By measure.

  double value(const ParasiticValues& values) const;
  std::string label() const;
  /// With the sensitivities that bring it nearer to each limit.
  BoundedValue bounded(double nominal, double least, double most, const DriftLimits& limits) const;
};

/// The measures as linear functions of the parasitics, by finite differences round one layout.
class DriftModel {
 public:
  DriftModel(const Snapshot& layout, const std::vector<double>& measured, const DriftLimits& limits,
             const Measurer& measure);

  const std::map<Parasitic, std::vector<double>>& sensitivities() const { return sensitivities_; }
  const std::vector<Term>& terms() const { return terms_; }
  /// Each pair of nets that act as a differential pair, in both orders.
  const std::map<std::string, std::string>& images() const { return images_; }

  ParasiticValues values(const Snapshot& layout) const { return layout.values_of(steps_); }
  /// `drift` is that of the layout `from`.
  std::vector<double> predict(std::vector<double> drift, const Snapshot& from, const Snapshot& to) const;

 private:
  /// The change of each measure for each unit that is added to all of these parasitics.
  using Slopes = std::function<std::vector<double>(const std::vector<Parasitic>&)>;

  void measure_all(const Slopes& slopes_of);
  double opposition(const Parasitic& a, const Parasitic& b) const;
  void find_images(const Snapshot& layout);
  std::string image_of(const std::string& net) const { return images_.contains(net) ? images_.at(net) : net; }
  std::optional<Parasitic> partner_of(const Parasitic& parasitic, const std::set<Parasitic>& taken) const;
  void form_terms(const Slopes& slopes_of);

  const DriftLimits& limits_;
  ParasiticValues steps_;
  std::map<Parasitic, std::vector<double>> sensitivities_;
  std::map<std::string, std::string> images_;
  std::vector<Term> terms_;
};

}  // namespace cairo
