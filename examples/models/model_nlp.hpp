#pragma once

#include "model.hpp"

namespace examples {

/// A Model is an Nlp as it stands; ModelTnlp is its form for Ipopt.
using ModelNlp = Model;

}  // namespace examples
