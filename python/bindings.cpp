// The extension module. Options cross as the command line's own text, so both give the same numbers and
// messages.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "assortsim/assortsim.hpp"

namespace py = pybind11;

namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

/// Takes the GIL only for the moment of each call. A Python error, Ctrl-C included, stops the run cleanly.
class PythonObserver final : public assortsim::Observer {
 public:
  PythonObserver(py::function on_message, py::function on_progress)
      : on_message_(std::move(on_message)), on_progress_(std::move(on_progress)) {}

  void message(std::string_view text) override {
    call([&] { on_message_(py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace")); });
  }
  void progress(const assortsim::Progress& progress) override {
    call([&] { on_progress_(progress.done, progress.total); });
  }
  bool stop_requested() override {
    call([] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    });
    return failure_ != nullptr;
  }
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  template <class F>
  void call(F f) {
    const py::gil_scoped_acquire gil;
    try {
      if (!failure_) f();
    } catch (const py::error_already_set&) {
      failure_ = std::current_exception();
    }
  }

  py::function on_message_;
  py::function on_progress_;
  std::exception_ptr failure_;
};

assortsim::RunOptions options_from(const Settings& settings, const std::optional<std::string>& record) {
  assortsim::RunOptions options = record ? assortsim::options_from_record(*record) : assortsim::RunOptions();
  for (const auto& [name, text] : settings) set_option(options, name, text);
  return options;
}

bool run(const Settings& settings, const std::optional<std::string>& record, py::function on_message,
         py::function on_progress) {
  PythonObserver observer(std::move(on_message), std::move(on_progress));
  bool complete = false;
  try {
    const py::gil_scoped_release released;
    complete = assortsim::run(options_from(settings, record), observer).complete;
  } catch (const assortsim::Interrupted&) {
    // Only a Python error asks for a stop, and that is raised below.
  }
  observer.rethrow_failure();
  return complete;
}

std::string inspect(const Settings& settings) {
  const py::gil_scoped_release released;
  return to_json(assortsim::inspect(options_from(settings, std::nullopt).input));
}

}  // namespace

PYBIND11_MODULE(_engine, module) {
  // The later registration is tried first.
  py::register_exception<assortsim::Error>(module, "RunError", PyExc_RuntimeError);
  py::register_exception<assortsim::InputError>(module, "InputError", PyExc_ValueError);
  module.attr("version") = std::string(assortsim::version());
  module.def("run", run);
  module.def("inspect", inspect);
}
