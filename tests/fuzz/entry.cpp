#include "core/text/diagnostic.hpp"
#include "fuzz/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    cairo::testing::CAIRO_FUZZ_READER({data, data + size});
  } catch (const cairo::Failure&) {
    return 0;
  }
  return 0;
}
