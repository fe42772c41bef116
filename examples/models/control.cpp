#include <algorithm>

#include "catalogue.hpp"

namespace examples {

Model oscillator_control(int size) {
  const int steps = std::max(2, size / 3);
  const double step = 10.0 / steps;
  const auto damping = [step](auto y, auto v) { return -step / 2 * (1.0 - y * y) * v; };

  Model model;
  for (int k = 0; k <= steps; ++k) {
    const int position = model.add_variable(0.0);
    const int velocity = model.add_variable(0.0, -0.25);
    const int force = model.add_variable(0.0, -0.75, 1.0);
    const double weight = k == 0 || k == steps ? step / 2 : step;
    for (const int j : {position, velocity, force})
      model.add_term(
          objective, [weight](auto x) { return weight * x * x; }, j);
    if (k == 0) continue;

    // The trapezoidal rule on y' = v and v' = (1 - y^2) v - y + u.
    const int motion = model.add_row();
    const int acceleration = model.add_row();
    for (const auto& [back, sign] : {std::pair(0, 1.0), std::pair(3, -1.0)}) {
      model.add_linear(motion, position - back, sign);
      model.add_linear(motion, velocity - back, -step / 2);
      model.add_linear(acceleration, velocity - back, sign);
      model.add_linear(acceleration, position - back, step / 2);
      model.add_linear(acceleration, force - back, -step / 2);
      model.add_term(acceleration, damping, position - back, velocity - back);
    }
  }
  model.fix(0, 1.0);
  model.fix(1, 0.0);
  model.finish();
  return model;
}

Model plate_heating(int size) {
  const int side = std::max(2, static_cast<int>(std::lround(std::sqrt(size / 2.0))));
  const double step = 1.0 / (side + 1);
  const double area = step * step;
  const auto temperature = [side](int i, int j) { return 2 * (i * side + j); };

  Model model;
  for (int node = 0; node < side * side; ++node) {
    model.add_variable(0.1, -unbounded, 0.185);
    model.add_variable(3.0, 1.5, 4.5);
  }
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      const int here = temperature(i, j);
      const int heat = here + 1;
      const double s = (i + 1) * step;
      const double t = (j + 1) * step;
      const double wanted = 1.0 + 2.0 * (s * (s - 1.0) + t * (t - 1.0));
      model.add_term(
          objective, [area, wanted](auto y) { return area / 2 * square(y - wanted); }, here);
      model.add_term(
          objective, [area](auto u) { return 1e-3 * area / 2 * square(u); }, heat);

      // -Laplace(y) - y + y^3 = u, with y = 0 on the edge.
      const int balance = model.add_row();
      model.add_term(
          balance, [area](auto y) { return 4.0 * y + area * (y * y * y - y); }, here);
      model.add_linear(balance, heat, -area);
      for (const auto& [a, b] : {std::pair(i - 1, j), {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
        if (std::min(a, b) >= 0 && std::max(a, b) < side) model.add_linear(balance, temperature(a, b), -1.0);
      }
    }
  }
  model.finish();
  return model;
}

Model chained_rosenbrock(int size) {
  const auto valley = [](auto a, auto b) { return 100.0 * square(a * a - b) + square(a - 1.0); };
  const auto ahead = [](auto b, auto c) { return 3.0 * b * b * b + 4.0 * b + 2.0 * c + sin(b - c) * sin(b + c); };
  const auto behind = [](auto a, auto b) { return -1.0 * a * exp(a - b); };

  Model model;
  for (int j = 0; j < std::max(3, size); ++j) {
    model.add_variable(j % 2 == 0 ? -1.2 : 1.0);
    if (j >= 1) model.add_term(objective, valley, j - 1, j);
    if (j < 2) continue;
    const int row = model.add_row(8.0, 8.0);
    model.add_term(row, ahead, j - 1, j);
    model.add_term(row, behind, j - 2, j - 1);
  }
  model.finish();
  return model;
}

}  // namespace examples
