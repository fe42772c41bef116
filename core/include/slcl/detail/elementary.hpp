// The functions of <cmath>, with their first and second derivatives.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace slcl::detail {

/// The first two derivatives of log |Gamma(x)|, which <cmath> lacks.
struct Polygamma {
  double digamma = 0.0;
  double trigamma = 0.0;
};

/// By the reflection formula, the recurrence in x + 1, and Stirling's series.
inline Polygamma polygamma(double x) {
  constexpr double pi = std::numbers::pi;
  constexpr double series_from = 16.0;  // From here on, the first term left out is below the rounding.
  constexpr std::array bernoulli{1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730};

  if (x < 0.0) {
    const Polygamma mirrored = polygamma(1.0 - x);
    const double cotangent = 1.0 / std::tan(pi * (x - std::round(x)));
    return {mirrored.digamma - pi * cotangent, pi * pi * (1.0 + cotangent * cotangent) - mirrored.trigamma};
  }
  Polygamma sum;
  for (; x < series_from; x += 1.0) {
    sum.digamma -= 1.0 / x;
    sum.trigamma += 1.0 / (x * x);
  }
  sum.digamma += std::log(x) - 0.5 / x;
  sum.trigamma += 1.0 / x + 0.5 / (x * x);
  double power = 1.0;
  for (int k = 1; k <= std::ssize(bernoulli); ++k) {
    power /= x * x;
    sum.digamma -= bernoulli[k - 1] * power / (2 * k);
    sum.trigamma += bernoulli[k - 1] * power / x;
  }
  return sum;
}

/// The partial derivatives of a function of a and b.
struct Partials {
  double a, b, aa, ab, bb;
};

/// factor * base^exponent, as a derivative of a power: where the factor is 0, so is the result, even at a pole.
inline double monomial(double factor, double base, double exponent) {
  return factor == 0.0 ? 0.0 : factor * std::pow(base, exponent);
}

/// A base of Number. Its friends are found by argument-dependent lookup, and take a double for either argument.
template <class N>
struct Elementary {
  friend N sqrt(const N& a) {
    const double f = std::sqrt(a.value);
    return a.chain(f, 0.5 / f, -0.25 / (f * a.value));
  }
  friend N cbrt(const N& a) {
    const double f = std::cbrt(a.value);
    return a.chain(f, 1.0 / (3.0 * f * f), -2.0 / (9.0 * f * f * a.value));
  }
  friend N hypot(const N& a, const N& b) {
    const double f = std::hypot(a.value, b.value);
    const double cosine = a.value / f;
    const double sine = b.value / f;
    return a.chain(b, f, {cosine, sine, sine * sine / f, -sine * cosine / f, cosine * cosine / f});
  }
  friend N hypot(const N& a, const N& b, const N& c) { return sqrt(a * a + b * b + c * c); }
  friend N fma(const N& a, const N& b, const N& c) { return a * b + c; }

  friend N pow(const N& a, double p) {
    if (p == 2.0) return a * a;
    return a.chain(std::pow(a.value, p), monomial(p, a.value, p - 1.0), monomial(p * (p - 1.0), a.value, p - 2.0));
  }
  friend N pow(double base, const N& p) {
    const double f = std::pow(base, p.value);
    const double rate = f == 0.0 ? 0.0 : std::log(base);
    return p.chain(f, f * rate, f * rate * rate);
  }
  friend N pow(const N& a, const N& exponent) {
    if (exponent.is_constant()) return pow(a, exponent.value);  // Then a may be negative.
    if (a.is_constant()) return pow(a.value, exponent);
    const double p = exponent.value;
    const double f = std::pow(a.value, p);
    const double below = std::pow(a.value, p - 1.0);
    const double rate = std::log(a.value);
    const auto times_rate = [rate](double power) { return power == 0.0 ? 0.0 : power * rate; };  // The limit at a = 0.
    return a.chain(exponent, f,
                   {p * below, times_rate(f), monomial(p * (p - 1.0), a.value, p - 2.0), below + p * times_rate(below),
                    times_rate(times_rate(f))});
  }

  friend N exp(const N& a) { return exponential(a, std::exp(a.value), 1.0); }
  friend N exp2(const N& a) { return exponential(a, std::exp2(a.value), std::numbers::ln2); }
  friend N expm1(const N& a) { return a.chain(std::expm1(a.value), std::exp(a.value), std::exp(a.value)); }
  friend N log(const N& a) { return logarithm(a, std::log(a.value), 1.0, a.value); }
  friend N log2(const N& a) { return logarithm(a, std::log2(a.value), std::numbers::log2e, a.value); }
  friend N log10(const N& a) { return logarithm(a, std::log10(a.value), std::numbers::log10e, a.value); }
  friend N log1p(const N& a) { return logarithm(a, std::log1p(a.value), 1.0, 1.0 + a.value); }

  friend N sin(const N& a) { return a.chain(std::sin(a.value), std::cos(a.value), -std::sin(a.value)); }
  friend N cos(const N& a) { return a.chain(std::cos(a.value), -std::sin(a.value), -std::cos(a.value)); }
  friend N tan(const N& a) {
    const double f = std::tan(a.value);
    return a.chain(f, 1.0 + f * f, 2.0 * f * (1.0 + f * f));
  }
  friend N sinh(const N& a) { return a.chain(std::sinh(a.value), std::cosh(a.value), std::sinh(a.value)); }
  friend N cosh(const N& a) { return a.chain(std::cosh(a.value), std::sinh(a.value), std::cosh(a.value)); }
  friend N tanh(const N& a) {
    const double f = std::tanh(a.value);
    const double secant = 1.0 / std::cosh(a.value);  // 1 - f^2 would cancel in the tails.
    return a.chain(f, secant * secant, -2.0 * f * secant * secant);
  }

  friend N asin(const N& a) { return arc(a, std::asin(a.value), 1.0 / std::sqrt(one_less_square(a)), 1.0); }
  friend N acos(const N& a) { return arc(a, std::acos(a.value), -1.0 / std::sqrt(one_less_square(a)), 1.0); }
  friend N asinh(const N& a) { return arc(a, std::asinh(a.value), 1.0 / std::hypot(1.0, a.value), -1.0); }
  friend N acosh(const N& a) { return arc(a, std::acosh(a.value), 1.0 / std::sqrt(-one_less_square(a)), -1.0); }
  friend N atan(const N& a) {
    const double slope = 1.0 / (1.0 + a.value * a.value);
    return a.chain(std::atan(a.value), slope, -2.0 * a.value * slope * slope);
  }
  friend N atanh(const N& a) {
    const double slope = 1.0 / one_less_square(a);
    return a.chain(std::atanh(a.value), slope, 2.0 * a.value * slope * slope);
  }
  friend N atan2(const N& y, const N& x) {
    const double square = x.value * x.value + y.value * y.value;
    const double dy = x.value / square;
    const double dx = -y.value / square;
    return y.chain(x, std::atan2(y.value, x.value), {dy, dx, 2.0 * dx * dy, dx * dx - dy * dy, -2.0 * dx * dy});
  }

  friend N erf(const N& a) { return error_function(a, std::erf(a.value), 1.0); }
  friend N erfc(const N& a) { return error_function(a, std::erfc(a.value), -1.0); }
  friend N lgamma(const N& a) {
    int sign = 0;  // std::lgamma would write it to a global.
    const auto [digamma, trigamma] = polygamma(a.value);
    return a.chain(::lgamma_r(a.value, &sign), digamma, trigamma);
  }
  friend N tgamma(const N& a) {
    const double f = std::tgamma(a.value);
    const auto [digamma, trigamma] = polygamma(a.value);
    return a.chain(f, f * digamma, f * (digamma * digamma + trigamma));
  }

  // On a kink or a jump, these have the derivatives of one side. min and max pass on a NaN, and fmin and fmax do not.
  friend N abs(const N& a) { return piece(std::signbit(a.value) ? -a : a, a); }
  friend N fabs(const N& a) { return abs(a); }
  friend N copysign(const N& a, const N& b) { return piece(std::signbit(b.value) ? -abs(a) : abs(a), b); }
  friend N min(const N& a, const N& b) { return either(a.value <= b.value || std::isnan(a.value), a, b); }
  friend N max(const N& a, const N& b) { return either(a.value >= b.value || std::isnan(a.value), a, b); }
  friend N fmin(const N& a, const N& b) { return either(a.value <= b.value || std::isnan(b.value), a, b); }
  friend N fmax(const N& a, const N& b) { return either(a.value >= b.value || std::isnan(b.value), a, b); }
  friend N fdim(const N& a, const N& b) { return max(a - b, 0.0); }
  friend N floor(const N& a) { return piece(std::floor(a.value), a); }
  friend N ceil(const N& a) { return piece(std::ceil(a.value), a); }
  friend N round(const N& a) { return piece(std::round(a.value), a); }
  friend N trunc(const N& a) { return piece(std::trunc(a.value), a); }
  friend N fmod(const N& a, const N& b) { return residue(a, b, std::fmod(a.value, b.value)); }
  friend N remainder(const N& a, const N& b) { return residue(a, b, std::remainder(a.value, b.value)); }

  friend bool isfinite(const N& a) { return std::isfinite(static_cast<double>(a)); }
  friend bool isinf(const N& a) { return std::isinf(static_cast<double>(a)); }
  friend bool isnan(const N& a) { return std::isnan(static_cast<double>(a)); }
  friend bool signbit(const N& a) { return std::signbit(static_cast<double>(a)); }

 private:
  static double one_less_square(const N& a) { return (1.0 - a.value) * (1.0 + a.value); }

  static N exponential(const N& a, double f, double rate) { return a.chain(f, rate * f, rate * rate * f); }

  static N logarithm(const N& a, double f, double factor, double argument) {
    return a.chain(f, factor / argument, -factor / (argument * argument));
  }

  static N arc(const N& a, double f, double slope, double sign) {
    return a.chain(f, slope, sign * a.value * slope * slope * slope);
  }

  static N error_function(const N& a, double f, double sign) {
    const double slope = sign * 2.0 * std::numbers::inv_sqrtpi * std::exp(-a.value * a.value);
    return a.chain(f, slope, -2.0 * a.value * slope);
  }

  static N piece(N here, const N& elsewhere) {
    here.note_kink(elsewhere);
    return here;
  }

  static N either(bool is_first, const N& a, const N& b) { return is_first ? piece(a, b) : piece(b, a); }

  static N residue(const N& a, const N& b, double f) {
    return piece(N(f, a - std::round((a.value - f) / b.value) * b), b);
  }
};

}  // namespace slcl::detail
