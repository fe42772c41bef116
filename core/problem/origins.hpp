#pragma once

#include "formula/formulation.hpp"
#include "nlp/nlp_data.hpp"

namespace slcl {

/// Gives an origin to each variable that the functions curve in only through its differences from constants, if one of
/// those is close to its start. Dates, map coordinates and kelvins are written so.
void find_origins(const Graph& graph, NlpData& data);

}  // namespace slcl
