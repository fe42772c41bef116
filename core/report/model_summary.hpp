#pragma once

#include "nlp/nlp_data.hpp"
#include "slcl/log.hpp"

namespace slcl {

/// Logs the sizes, and the warnings in `data`.
void log_model(const NlpData& data, Log& log);

}  // namespace slcl
