#pragma once

/// Marks what the shared library exports. All else in it is hidden, and may change in any release.
#define ASSORTSIM_API __attribute__((visibility("default")))
