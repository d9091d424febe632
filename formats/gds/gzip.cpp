#include "formats/gds/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>
#include <new>

#include "core/text/diagnostic.hpp"

namespace cairo {

bool is_gzipped(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

std::string gunzipped(std::string_view bytes, const std::string& file_name, const Location& blame) {
  constexpr size_t most_megabytes = 1024;
  constexpr int with_gzip_header = MAX_WBITS + 16;
  z_stream stream{};
  if (inflateInit2(&stream, with_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string plain;
  std::string block(size_t{1} << 16U, '\0');
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = static_cast<uInt>(block.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      fail(Code::bad_layout_file, blame, "'{}' {}", file_name,
           status == Z_BUF_ERROR ? "is cut short" : "is damaged: it cannot be uncompressed");
    plain.append(block, 0, block.size() - stream.avail_out);
    if (plain.size() > most_megabytes << 20U)
      fail(Code::limit_exceeded, blame, "'{}' holds more than {} MB", file_name, most_megabytes);
    if (status == Z_OK) continue;
    // Parallel compressors write several members, one after another.
    if (!is_gzipped(bytes.substr(bytes.size() - stream.avail_in))) return plain;
    inflateReset(&stream);
  }
}

}  // namespace cairo
