#include "assortsim/validate.hpp"
#include "options/option_codecs.hpp"

namespace assortsim {

void set_option(ValidateOptions& options, std::string_view name, std::string_view text) {
  const auto sets = [&]<class T>(std::string_view option, T& member) {
    if (name == option) member = codec::Codec<T>::parse(name, text);
    return name == option;
  };
  if (name == "nodes-per-side" && text.find_first_of(",:") != std::string_view::npos)
    io::refuse("validate takes one --nodes-per-side, not {}", io::excerpt(text));
  if (sets("nodes-per-side", options.nodes_per_side) || sets("mean-degree", options.mean_degree) ||
      sets("beta", options.beta) || sets("realizations", options.realizations) ||
      sets("seed", options.seed) || sets("false-alarm-rate", options.false_alarm_rate) ||
      sets("grid-only", options.grid_only) || sets("engine", options.resources.engine) ||
      sets("threads", options.resources.threads) || sets("devices", options.resources.devices))
    return;
  io::refuse("there is no option {}. 'assortsim validate --help' lists them", io::excerpt(name));
}

}  // namespace assortsim
