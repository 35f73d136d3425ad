#include "bindings.h"

#include <nanobind/stl/string.h>

#include "pacer.h"

namespace colred::COLRED_WIDTH {
namespace {

std::vector<std::string> supported_widths() {
  std::vector<std::string> widths;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl")) {
      widths.push_back("avx512");
    }
    widths.push_back("avx2");
  }
#endif
  widths.push_back("portable");
  return widths;
}

void raise_stopped(const std::exception_ptr& error, void*) {
  try {
    std::rethrow_exception(error);
  } catch (const Stopped&) {
    const nb::object kind = nb::module_::import_("colred.model").attr("StoppedError");
    PyErr_SetString(kind.ptr(), "stopped during basis reduction");
  }
}

}  // namespace
}  // namespace colred::COLRED_WIDTH

// The extra step expands COLRED_MODULE before NB_MODULE pastes it into other names.
#define DEFINE_MODULE(name, variable) NB_MODULE(name, variable)

DEFINE_MODULE(COLRED_MODULE, m) {
  // The command skips the last garbage collection, which is no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(colred::COLRED_WIDTH::raise_stopped);
  m.def("supported_widths", colred::COLRED_WIDTH::supported_widths);
  colred::COLRED_WIDTH::bind_reduction(m);
  colred::COLRED_WIDTH::bind_searches(m);
}
