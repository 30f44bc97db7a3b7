#pragma once

#include <cstdint>
#include <string_view>

#include "assortsim/api.hpp"

namespace assortsim {

/// Counts are of realizations at all the points of the sweep, those of earlier attempts included. A job with
/// several phases, such as a fit, counts each from 0.
struct Progress {
  std::uint64_t done = 0;
  std::uint64_t total = 0;
  double fraction = 0;  ///< of the work, which weighs large networks more
  double per_second = 0;
  double seconds_left = -1;                ///< negative until it can be estimated
  std::string_view unit = "realizations";  ///< what this phase counts
};

/// Follows a job. It is only ever called on the thread that started the job. The default is silent.
class ASSORTSIM_API Observer {
 public:
  virtual ~Observer() = default;
  virtual void message(std::string_view /*text*/) {}
  virtual void progress(const Progress& /*progress*/) {}
  /// Asked about ten times a second. True makes the job commit its work and throw Interrupted.
  virtual bool stop_requested() { return false; }
  /// A message about something that may be wrong: doubtful data, a device that failed, a damaged checkpoint.
  virtual void warning(std::string_view text) { message(text); }
};

}  // namespace assortsim
