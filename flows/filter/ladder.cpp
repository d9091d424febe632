// Insertion-loss synthesis of LC ladders (Darlington 1939). Elliptic ones are found by zero shifting on
// values at the notches, in place of polynomial arithmetic.
#include "flows/filter/ladder.hpp"

#include <algorithm>
#include <boost/math/special_functions/jacobi_elliptic.hpp>
#include <complex>
#include <numbers>

namespace cairo::sc {
namespace {

constexpr double pi = std::numbers::pi;
/// Zero shifting takes small differences of large numbers.
using Wide = std::complex<long double>;

double ripple_factor(double ripple_db) { return std::sqrt(std::pow(10, ripple_db / 10) - 1); }

struct Jacobi {
  Jacobi(long double u, long double modulus) : sn(boost::math::jacobi_elliptic(modulus, u, &cn, &dn)) {}
  long double cn = 0;
  long double dn = 0;
  long double sn;
};

struct EllipticRoots {
  std::vector<Wide> poles;
  std::vector<Wide> reflection_zeros;
  std::vector<long double> notches;  ///< Falling.
};

EllipticRoots elliptic_roots(int order, double ripple_db, long double modulus) {
  const long double quarter = std::comp_ellint_1(modulus);
  long double discrimination = std::pow(modulus, order);
  for (int i = 1; i < order; i += 2) discrimination *= std::pow(Jacobi(i * quarter / order, modulus).sn, 4);
  const long double angle = std::atan(1 / static_cast<long double>(ripple_factor(ripple_db)));
  const Jacobi shift(quarter * std::ellint_1(std::sqrt(1 - discrimination * discrimination), angle) /
                         (order * std::comp_ellint_1(discrimination)),
                     std::sqrt(1 - modulus * modulus));
  EllipticRoots roots;
  for (int i = 1 - order; i < order; i += 2) {
    const Jacobi at(i * quarter / order, modulus);
    roots.poles.push_back(-Wide(at.cn * at.dn * shift.sn * shift.cn, at.sn * shift.dn) /
                          (1 - std::pow(at.dn * shift.sn, 2)));
    roots.reflection_zeros.emplace_back(0, at.sn);
    if (i > 0) roots.notches.push_back(1 / (modulus * at.sn));
  }
  return roots;
}

/// An immittance and its derivative at one point.
struct Sample {
  Wide s;
  Wide value;
  Wide slope;

  void invert() {
    slope = -slope / (value * value);
    value = 1.0L / value;
  }
};

Sample input_admittance(const EllipticRoots& roots, Wide s) {
  Wide reflection = 1;
  Wide growth;
  for (size_t i = 0; i < roots.poles.size(); ++i) {
    reflection *= (s - roots.reflection_zeros[i]) / (s - roots.poles[i]);
    growth += 1.0L / (s - roots.reflection_zeros[i]) - 1.0L / (s - roots.poles[i]);
  }
  return {s, (1.0L + reflection) / (1.0L - reflection),
          2.0L * reflection * growth / std::pow(1.0L - reflection, 2)};
}

}  // namespace

Ladder butterworth_ladder(int order, double ripple_db) {
  Ladder ladder;
  for (int i = 0; i < order; ++i)
    ladder.elements.push_back(2 * std::sin((2 * i + 1) * pi / (2 * order)) *
                              std::pow(ripple_factor(ripple_db), 1.0 / order));
  return ladder;
}

Ladder chebyshev_ladder(int order, double ripple_db) {
  const double spread = std::asinh(1 / ripple_factor(ripple_db));
  const double gamma = std::sinh(spread / order);
  const auto sine = [&](double i) { return std::sin(i * pi / order); };
  Ladder ladder{.elements = {2 * sine(0.5) / gamma}};
  for (int i = 1; i < order; ++i)
    ladder.elements.push_back(4 * sine(i - 0.5) * sine(i + 0.5) /
                              ((gamma * gamma + sine(i) * sine(i)) * ladder.elements.back()));
  if (order % 2 == 0) ladder.load_ohms = std::pow(std::tanh(spread / 2), 2);
  return ladder;
}

/// Zero shifting: take just enough shunt capacitance to put a zero of the admittance on a notch, then the
/// tank.
Ladder elliptic_ladder(int order, double ripple_db, double edge) {
  const EllipticRoots roots = elliptic_roots(order, ripple_db, 1 / static_cast<long double>(edge));
  // The notches nearest to the passband go in the middle, which keeps the elements positive.
  std::vector<Sample> samples;
  for (size_t i = 0; i < roots.notches.size(); ++i)
    samples.insert(samples.begin() + static_cast<ptrdiff_t>((i + 1) / 2),
                   input_admittance(roots, {0, roots.notches[i]}));
  samples.push_back(input_admittance(roots, {0, 1}));

  Ladder ladder;
  for (auto notch = samples.begin(); notch + 1 != samples.end(); ++notch) {
    const long double omega = notch->s.imag();
    const long double shunt = notch->value.imag() / omega;
    const long double bridge = (notch->slope.real() - shunt) / 2;
    ladder.elements.insert(ladder.elements.end(),
                           {static_cast<double>(shunt), static_cast<double>(1 / (bridge * omega * omega))});
    ladder.bridges.push_back(static_cast<double>(bridge));
    for (auto rest = notch + 1; rest != samples.end(); ++rest) {
      const Wide s = rest->s;
      *rest = {s, rest->value - s * shunt, rest->slope - shunt};
      rest->invert();
      const Wide resonance = s * s + omega * omega;
      *rest = {s, rest->value - s / (bridge * resonance),
               rest->slope - (omega * omega - s * s) / (bridge * resonance * resonance)};
      rest->invert();
    }
  }
  ladder.elements.push_back(static_cast<double>(samples.back().value.imag()));
  return ladder;
}

double loss_db(const Ladder& ladder, double radians_per_second) {
  const std::complex<double> s(0, radians_per_second);
  std::complex<double> volts = 1;
  std::complex<double> amps = 1 / ladder.load_ohms;
  for (size_t i = ladder.elements.size(); i-- > 0;) {
    const std::complex<double> own = s * ladder.elements[i];
    const double bridge = i / 2 < ladder.bridges.size() ? ladder.bridges[i / 2] : 0;
    i % 2 == 0 ? amps += own* volts : volts += amps * own / (1.0 + own * s * bridge);
  }
  return 20 * std::log10(std::abs(volts + amps * ladder.source_ohms) / 2 *
                         std::sqrt(ladder.load_ohms / ladder.source_ohms));
}

}  // namespace cairo::sc
