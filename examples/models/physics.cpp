#include <algorithm>

#include "catalogue.hpp"

namespace examples {

Model chemical_equilibrium() {
  struct Compound {
    double free_energy;
    std::array<double, 3> atoms;  // H, N, O.
  };
  constexpr std::array<Compound, 10> compounds{{{-6.089, {1, 0, 0}},
                                                {-17.164, {2, 0, 0}},
                                                {-34.054, {2, 0, 1}},
                                                {-5.914, {0, 1, 0}},
                                                {-24.721, {0, 2, 0}},
                                                {-14.986, {1, 1, 0}},
                                                {-24.100, {0, 1, 1}},
                                                {-10.708, {0, 0, 1}},
                                                {-26.662, {0, 0, 2}},
                                                {-22.179, {1, 0, 1}}}};
  constexpr double trace = 1e-6;

  Model model;
  for (const double moles : {2.0, 1.0, 1.0}) model.add_row(moles, moles);
  const int total = model.add_variable(1.0, trace);
  const int sum = model.add_row();
  model.add_linear(sum, total, -1.0);
  for (const auto& [free_energy, atoms] : compounds) {
    const int moles = model.add_variable(0.1, trace);
    model.add_linear(sum, moles, 1.0);
    for (int element = 0; element < 3; ++element) {
      if (atoms[element] > 0) model.add_linear(element, moles, atoms[element]);
    }
    model.add_linear(objective, moles, free_energy);
    model.add_term(
        objective, [](auto x, auto all) { return x * (log(x) - log(all)); }, moles, total);
  }
  model.finish();
  return model;
}

Model cantilever(int size) {
  constexpr double load = 5e4, modulus = 2e7, length = 500.0, stress_limit = 1.4e4, deflection_limit = 2.5;  // N, cm.
  const int segments = std::max(1, size / 2);
  const double step = length / segments;

  Model model;
  const int deflection = model.add_row(-unbounded, 1.0);
  for (int k = 0; k < segments; ++k) {
    const int width = model.add_variable(5.0, 1.0);
    const int height = model.add_variable(40.0, 5.0);
    model.add_term(
        objective, [step](auto b, auto h) { return step * b * h; }, width, height);

    const double arm = length - k * step;
    const double stress = 6.0 * load * arm / stress_limit;
    model.add_term(
        model.add_row(-unbounded, 1.0), [stress](auto b, auto h) { return stress / (b * h * h); }, width, height);
    const double bend = 4.0 * load * (std::pow(arm, 3) - std::pow(arm - step, 3)) / (modulus * deflection_limit);
    model.add_term(
        deflection, [bend](auto b, auto h) { return bend / (b * h * h * h); }, width, height);

    const int slenderness = model.add_row(-unbounded, 0.0);
    model.add_linear(slenderness, height, 1.0);
    model.add_linear(slenderness, width, -20.0);
  }
  model.finish();
  return model;
}

Model electrons(int size) {
  constexpr double golden_angle = 2.399963229728653;
  const int count = std::max(2, size / 3);
  const auto potential = [](auto x, auto y, auto z, auto u, auto v, auto w) {
    return 1.0 / sqrt(square(x - u) + square(y - v) + square(z - w));
  };

  Model model;
  for (int k = 0; k < count; ++k) {
    const double z = 1.0 - (2.0 * k + 1.0) / count;
    const double radius = std::sqrt(1.0 - z * z);
    const int on_sphere = model.add_row(1.0, 1.0);
    for (const double start : {radius * std::cos(k * golden_angle), radius * std::sin(k * golden_angle), z}) {
      model.add_term(
          on_sphere, [](auto x) { return square(x); }, model.add_variable(start));
    }
    for (int i = 3 * k, j = 0; j < i; j += 3) model.add_term(objective, potential, i, i + 1, i + 2, j, j + 1, j + 2);
  }
  model.finish();
  return model;
}

Model hanging_chain(int size) {
  const int links = std::max(2, size / 2);
  const double step = 1.0 / links;

  Model model;
  const int length = model.add_row(4.0, 4.0);
  for (int k = 0; k <= links; ++k) {
    const double t = k * step;
    const int height = model.add_variable(1.0 + 4.0 * t * (t - 0.5));
    const int slope = model.add_variable(8.0 * t - 2.0);
    const double weight = k == 0 || k == links ? step / 2 : step;
    model.add_term(
        objective, [weight](auto y, auto u) { return weight * y * sqrt(1.0 + u * u); }, height, slope);
    model.add_term(
        length, [weight](auto u) { return weight * sqrt(1.0 + u * u); }, slope);
    if (k == 0) continue;
    const int rise = model.add_row();
    model.add_linear(rise, height, 1.0);
    model.add_linear(rise, height - 2, -1.0);
    model.add_linear(rise, slope, -step / 2);
    model.add_linear(rise, slope - 2, -step / 2);
  }
  model.fix(0, 1.0);
  model.fix(2 * links, 3.0);
  model.finish();
  return model;
}

}  // namespace examples
