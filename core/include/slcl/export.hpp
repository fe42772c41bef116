#pragma once

/// Marks the public API. Every other symbol of the library and its modules is hidden.
#define SLCL_API __attribute__((visibility("default")))
