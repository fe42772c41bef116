#pragma once

namespace slcl::benchmark {

/// The flops a second of one core, on independent multiply-adds of its widest vectors.
double measure_peak();

}  // namespace slcl::benchmark
