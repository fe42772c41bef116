#include <algorithm>
#include <random>

#include "catalogue.hpp"

namespace examples {
namespace {

struct Bus {
  int voltage, angle;              // Variables.
  int real_power, reactive_power;  // Rows: flows out - generation = -load.
};

/// The same numbers on every platform, which the standard's distributions do not promise.
class Dice {
 public:
  double between(double low, double high) { return std::lerp(low, high, static_cast<double>(engine_() % 1001) / 1000); }

 private:
  std::minstd_rand engine_;
};

Bus add_bus(Model& model, Dice& dice) {
  const double load = dice.between(0.1, 0.5);
  return {model.add_variable(1.0, 0.94, 1.06), model.add_variable(0.0), model.add_row(-load, -load),
          model.add_row(-0.3 * load, -0.3 * load)};
}

void add_generator(Model& model, const Bus& bus, Dice& dice) {
  const int real = model.add_variable(1.0, 0.0, 3.0);
  model.add_linear(bus.real_power, real, -1.0);
  model.add_linear(bus.reactive_power, model.add_variable(0.0, -1.5, 1.5), -1.0);
  model.add_linear(objective, real, dice.between(10.0, 40.0));
  model.add_term(
      objective, [cost = dice.between(1.0, 5.0)](auto p) { return cost * p * p; }, real);
}

void add_line(Model& model, const Bus& one, const Bus& other, Dice& dice) {
  const double reactance = dice.between(0.03, 0.1);
  const double resistance = reactance / 6;
  const double g = resistance / (square(resistance) + square(reactance));
  const double b = reactance / (square(resistance) + square(reactance));
  // With (p, q) = (g, b) this is the real flow, and with (b, -g) the reactive one.
  const auto flow = [](double p, double q) {
    return [p, q](auto v, auto w, auto from, auto to) {
      return p * v * v - v * w * (p * cos(from - to) - q * sin(from - to));
    };
  };
  for (const auto& [from, to] : {std::pair(one, other), std::pair(other, one)}) {
    model.add_term(from.real_power, flow(g, b), from.voltage, to.voltage, from.angle, to.angle);
    model.add_term(from.reactive_power, flow(b, -g), from.voltage, to.voltage, from.angle, to.angle);
  }
  const auto current_squared = [g, b](auto v, auto w, auto from, auto to) {
    return (g * g + b * b) * (v * v + w * w - 2.0 * v * w * cos(from - to));
  };
  model.add_term(model.add_row(-unbounded, 1.5), current_squared, one.voltage, other.voltage, one.angle, other.angle);
}

}  // namespace

Model power_flow(int size) {
  const int side = std::max(2, static_cast<int>(std::lround(std::sqrt(size / 2.4))));
  Model model;
  Dice dice;
  std::vector<Bus> buses;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      const Bus bus = add_bus(model, dice);
      if ((2 * i + j) % 5 == 0) add_generator(model, bus, dice);
      if (j > 0) add_line(model, buses.back(), bus, dice);
      if (i > 0 && (i + j) % 2 == 0) add_line(model, buses[(i - 1) * side + j], bus, dice);
      buses.push_back(bus);
    }
  }
  model.fix(buses.front().angle, 0.0);
  model.finish();
  return model;
}

}  // namespace examples
