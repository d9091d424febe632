#include "core/text/source.hpp"

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <fstream>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr uintmax_t largest_file = 256U << 20U;

std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::u16string units;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const unsigned high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const unsigned low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    units.push_back(static_cast<char16_t>(high << 8U | low));
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

/// Decided byte by byte, since a line pasted from another editor may differ from the rest.
std::string from_utf8_or_latin1(const std::string& bytes) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  std::string text;
  text.reserve(bytes.size());
  for (auto next = bytes.begin(); next != bytes.end();) {
    const auto start = next;
    boost::locale::utf::code_point character = Utf8::decode(next, bytes.end());
    if (character == boost::locale::utf::illegal || character == boost::locale::utf::incomplete) {
      character = static_cast<unsigned char>(*start);
      next = start + 1;
    }
    Utf8::encode(character, std::back_inserter(text));
  }
  return text;
}

std::string decoded(const std::string& bytes) {
  // Text starts with an ASCII character, so a zero byte beside it also gives UTF-16 away.
  const bool two_bytes = bytes.size() >= 2;
  if (bytes.starts_with("\xFF\xFE") || (two_bytes && bytes[0] != 0 && bytes[1] == 0))
    return from_utf16(bytes, false);
  if (bytes.starts_with("\xFE\xFF") || (two_bytes && bytes[0] == 0 && bytes[1] != 0))
    return from_utf16(bytes, true);
  return from_utf8_or_latin1(bytes);
}

size_t line_start(const std::string& text, size_t offset) {
  return offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
}

}  // namespace

int Location::line() const {
  return 1 + static_cast<int>(std::count(file->text.begin(), file->text.begin() + offset, '\n'));
}

int Location::column() const {
  const auto start = file->text.begin() + static_cast<ptrdiff_t>(line_start(file->text, offset));
  return 1 + static_cast<int>(std::count_if(start, file->text.begin() + offset,
                                            [](char c) { return starts_character(c); }));
}

std::string Location::line_text() const {
  const size_t start = line_start(file->text, offset);
  return file->text.substr(start, file->text.find('\n', start) - start);
}

std::string Location::file_and_line() const { return file ? file->name + ":" + std::to_string(line()) : ""; }

Source make_source(std::string name, const std::string& bytes) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  constexpr std::string_view no_break_space = "\xC2\xA0";
  constexpr char dos_end_of_file = '\x1A';
  const std::string raw = decoded(bytes);
  std::string text;
  text.reserve(raw.size());
  for (size_t i = 0; i < raw.size(); ++i) {
    const std::string_view rest = std::string_view(raw).substr(i);
    if (rest.starts_with(byte_order_mark)) {
      i += byte_order_mark.size() - 1;
    } else if (rest.starts_with(no_break_space)) {
      text += ' ';
      ++i;
    } else if (!rest.starts_with("\r\n") && raw[i] != dos_end_of_file) {
      text += raw[i] == '\r' ? '\n' : raw[i];
    }
  }
  return std::make_shared<const SourceFile>(SourceFile{std::move(name), std::move(text)});
}

std::string read_bytes(const std::filesystem::path& path, const Location& blame) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    fail(Code::unreadable_file, blame, "'{}' is a folder", path.string());
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    fail(Code::unreadable_file, blame, "cannot read '{}': {}", path.string(),
         std::generic_category().message(errno));
  }
  std::string bytes;
  std::string block(size_t{1} << 16U, '\0');
  while (stream.read(block.data(), static_cast<std::streamsize>(block.size())) || stream.gcount() > 0) {
    bytes.append(block, 0, static_cast<size_t>(stream.gcount()));
    if (bytes.size() > largest_file) {
      fail(Code::limit_exceeded, blame, "'{}' is larger than {} MB", path.string(), largest_file >> 20U);
    }
  }
  return bytes;
}

Source read_source(const std::filesystem::path& path, const Location& blame) {
  return make_source(path.string(), read_bytes(path, blame));
}

Location locate(const Source& file, int line, int column) {
  const std::string& text = file->text;
  size_t offset = 0;
  for (int i = 1; i < line && text.find('\n', offset) != std::string::npos; ++i)
    offset = text.find('\n', offset) + 1;
  for (int i = 1; i < column && offset < text.size() && text[offset] != '\n'; ++i) {
    ++offset;
    while (offset < text.size() && !starts_character(text[offset])) ++offset;
  }
  return {file, static_cast<uint32_t>(offset), 1};
}

}  // namespace cairo
