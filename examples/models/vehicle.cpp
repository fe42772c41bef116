#include "vehicle.hpp"

namespace examples {
namespace {

enum Offset { east, north, heading, speed, acceleration, curvature };

constexpr double step = 0.1;  // Seconds.

}  // namespace

Vehicle::Vehicle(int horizon) : track_(horizon + 1) {
  look_ahead();
  const auto effort = [](double weight) { return [weight](auto u) { return weight * u * u; }; };
  for (int k = 0; k <= horizon; ++k) {
    const int now = k * stage_size;
    for (const double& target : track_[k]) {
      model_.add_term(
          objective, [&target](auto x) { return square(x - target); }, model_.add_variable(target));
    }
    model_.add_variable(0.8);
    model_.add_variable(6.0, 0.0, 8.0);
    model_.add_term(objective, effort(0.1), model_.add_variable(0.0, -2.0, 1.5));
    model_.add_term(objective, effort(10.0), model_.add_variable(0.0, -0.2, 0.2));
    if (k == 0) continue;

    const int before = now - stage_size;
    const int row = (k - 1) * states;
    for (int state = 0; state < states; ++state) {
      model_.add_linear(model_.add_row(), now + state, -1.0);
      model_.add_linear(row + state, before + state, 1.0);
    }
    model_.add_term(
        row + east, [](auto v, auto a) { return step * v * cos(a); }, before + speed, before + heading);
    model_.add_term(
        row + north, [](auto v, auto a) { return step * v * sin(a); }, before + speed, before + heading);
    model_.add_term(
        row + heading, [](auto v, auto c) { return step * v * c; }, before + speed, before + curvature);
    model_.add_linear(row + speed, before + acceleration, step);
  }
  for (int state = 0; state < states; ++state) model_.fix(state, model_.variable(state).start);
  model_.finish();
}

void Vehicle::drive(const std::vector<double>& plan) {
  const auto gust = [this](double size) { return size * (static_cast<double>(gusts_() % 2001) / 1000 - 1.0); };
  const double distance = step * plan[speed];
  model_.fix(east, plan[east] + distance * std::cos(plan[heading]) + gust(0.02));
  model_.fix(north, plan[north] + distance * std::sin(plan[heading]) + gust(0.02));
  model_.fix(heading, plan[heading] + distance * plan[curvature] + gust(0.005));
  model_.fix(speed, plan[speed] + step * plan[acceleration] + gust(0.02));
  ++time_;
  look_ahead();
}

void Vehicle::look_ahead() {
  for (int k = 0; k < std::ssize(track_); ++k) {
    const double phase = 0.25 * step * (time_ + k);
    track_[k] = {20.0 * std::sin(phase), 10.0 * std::sin(2.0 * phase)};
  }
}

}  // namespace examples
