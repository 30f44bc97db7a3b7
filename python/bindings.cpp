// The extension module. Options cross as the command line's own text, so both give the same numbers and
// messages.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <thread>

#include "assortsim/assortsim.hpp"
#include "commands/command.hpp"
#include "plan/parameters.hpp"
#include "system/process.hpp"

namespace py = pybind11;

namespace {

/// At exit, Python ends a daemon thread by unwinding it when it next wants the GIL, which C++ frames do not
/// survive. So the exit first stops every call that is inside the engine, and waits for it. The GIL guards
/// this.
class EngineCall {
 public:
  EngineCall() {
    throw_if_exiting();
    ++count_;
    ++own_count_;
  }
  EngineCall(const EngineCall&) = delete;
  EngineCall& operator=(const EngineCall&) = delete;
  ~EngineCall() {
    --count_;
    --own_count_;
  }

  /// SystemExit ends a thread without a word. The thread that runs the exit handlers may still simulate.
  static void throw_if_exiting() {
    if (exiting_thread_ == std::thread::id() || exiting_thread_ == std::this_thread::get_id()) return;
    PyErr_SetNone(PyExc_SystemExit);
    throw py::error_already_set();
  }

  static void stop_all_at_exit() {
    // Handlers run in reverse order. With weakref's registered first, temporary folders outlast the calls.
    py::module_::import("weakref").attr("finalize")(py::module_::import("sys"), py::cpp_function([] {}));
    py::module_::import("atexit").attr("register")(py::cpp_function([] {
      exiting_thread_ = std::this_thread::get_id();
      while (count_ > own_count_) py::module_::import("time").attr("sleep")(0.01);
    }));
    assortsim::after_fork_in_child([] { count_ = own_count_; });  // a child has none of the other threads
  }

 private:
  static inline int count_ = 0;
  static inline thread_local int own_count_ = 0;
  static inline std::thread::id exiting_thread_;
};

/// Takes the GIL only for the moment of each call. A Python error, Ctrl-C included, stops the run cleanly.
class PythonObserver final : public assortsim::Observer {
 public:
  PythonObserver(py::function on_message, py::function on_progress)
      : on_message_(std::move(on_message)), on_progress_(std::move(on_progress)) {}

  void message(std::string_view text) override { say(text, false); }
  void warning(std::string_view text) override { say(text, true); }
  void progress(const assortsim::Progress& progress) override {
    call([&] { on_progress_(progress.done, progress.total, progress.unit); });
  }
  bool stop_requested() override {
    call([] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      EngineCall::throw_if_exiting();
    });
    return failure_ != nullptr;
  }
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void say(std::string_view text, bool is_warning) {
    call([&] {
      on_message_(py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace"), is_warning);
    });
  }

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

/// Runs `work(observer)` without the GIL.
template <class Work>
void observed(py::function on_message, py::function on_progress, Work work) {
  const EngineCall call;
  PythonObserver observer(std::move(on_message), std::move(on_progress));
  try {
    const py::gil_scoped_release released;
    work(observer);
  } catch (const assortsim::Interrupted&) {
    // Only a Python error asks for a stop, and that is raised below.
  }
  observer.rethrow_failure();
}

/// Returns the command's record, as JSON.
std::string call(const std::string& command, const assortsim::OptionTexts& settings,
                 const std::vector<std::string>& operands, py::function on_message,
                 py::function on_progress) {
  std::string json;
  observed(std::move(on_message), std::move(on_progress), [&](assortsim::Observer& observer) {
    assortsim::commands::Call made{settings, operands, observer, false};
    json = assortsim::commands::find(command).run(made).json;
  });
  return json;
}

using Matrix = py::array_t<double, py::array::c_style | py::array::forcecast>;

std::pair<std::vector<std::string>, Matrix> simulate(std::vector<std::string> columns, const Matrix& values,
                                                     const assortsim::OptionTexts& settings,
                                                     py::function on_message, py::function on_progress) {
  assortsim::Table table{std::move(columns), {}};
  const py::ssize_t width = values.shape(1);
  for (py::ssize_t row = 0; row < values.shape(0); ++row)
    table.rows.emplace_back(values.data() + row * width, values.data() + (row + 1) * width);
  observed(std::move(on_message), std::move(on_progress), [&](assortsim::Observer& observer) {
    table = assortsim::simulate(
        table, assortsim::run_options().applied(settings, assortsim::simulate_defaults()), observer);
  });
  Matrix result({table.rows.size(), table.columns.size()});
  double* next = result.mutable_data();
  for (const std::vector<double>& row : table.rows) next = std::copy(row.begin(), row.end(), next);
  return {std::move(table.columns), result};
}

}  // namespace

PYBIND11_MODULE(_engine, module) {
  // The later registration is tried first.
  py::register_exception<assortsim::Error>(module, "RunError", PyExc_RuntimeError);
  py::register_exception<assortsim::InputError>(module, "InputError", PyExc_ValueError);
  EngineCall::stop_all_at_exit();
  module.attr("version") = std::string(assortsim::version());
  module.def("call", call);
  module.def("simulate", simulate);
  module.def("names_of_values", [](const std::string& column) {
    const assortsim::Parameter* parameter = assortsim::parameter_of(column);
    const auto names = parameter != nullptr ? names_of_values(*parameter) : std::span<const std::string>();
    return std::vector(names.begin(), names.end());
  });
  module.def("inspects_couples", assortsim::commands::inspects_couples);
}
