#pragma once

#include <vector>

#include "../graph/node_values.hpp"
#include "kinks.hpp"

namespace slcl::ampl {

/// Follows a solve, and tells when kinks that are not lifted hold it up. Points begin with the model's variables.
class KinkWatcher {
 public:
  /// Keeps a reference to the model.
  KinkWatcher(const NlModel& model, std::vector<Kink> kinks);

  /// Takes each iterate, and then each point that is tried from it.
  void see_iterate(const Iteration& iteration);
  void see_trial(ConstVector x);

  /// Whether a kink has been crossed again and again since the KKT error last halved.
  [[nodiscard]] bool sees_zigzag() const { return sees_zigzag_; }

  [[nodiscard]] const std::vector<Kink>& kinks() const { return kinks_; }

  /// The places in kinks() of those that the point is on, or of those that were crossed as well.
  std::vector<int> kinks_at(ConstVector x);
  std::vector<int> kinks_met(ConstVector x);

 private:
  struct Track {
    int side = -1;
    std::vector<double> components{};  ///< Of a norm.
    double size = 1.0;                 ///< The first distance from the kink, or 1 if that is more.
    int crossings = 0;                 ///< Since the error last halved.
    bool was_crossed = false;
  };

  void see(ConstVector x);
  bool has_crossed(const Kink& kink, Track& track) const;
  [[nodiscard]] double distance_to(const Kink& kink) const;

  const Functions& functions_;
  std::vector<Kink> kinks_;
  NodeValues values_;
  std::vector<Track> tracks_;
  double error_to_halve_ = infinity;
  int idle_iterates_ = 0;
  bool sees_zigzag_ = false;
};

}  // namespace slcl::ampl
