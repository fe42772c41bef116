#pragma once

#if __cplusplus < 202002L
#error "slcl needs C++20: compile with -std=c++20"
#endif

/// Marks the public API. Every other symbol of the library and its modules is hidden.
#define SLCL_API __attribute__((visibility("default")))
