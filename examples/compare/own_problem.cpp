// The comparison on an Nlp subclass of your own. Put yours in place of Pendulum and run `examples/run compare-own`.
#include "comparison.hpp"
#include "control/pendulum.hpp"

int main() {
  Pendulum problem(50, 5.0);

  examples::Comparison comparison;
  comparison.add("pendulum", problem);
  comparison.write_csv("comparison.csv");
  comparison.write_picture("comparison.svg");
}
