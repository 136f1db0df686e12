// Files as people save them.
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "language/file_bytes.h"
#include "language/limits.h"
#include "language/question.h"
#include "language/unicode.h"

namespace parapet {
namespace {

using language::append_utf8;

enum class ByteOrder { Little, Big };

/// By its byte-order mark, or else by the zero byte of a first character in ASCII.
std::optional<ByteOrder> utf16_order(std::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return ByteOrder::Little;
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return ByteOrder::Big;
  return std::nullopt;
}

std::string from_utf16(std::string_view bytes, ByteOrder order, const std::string& name) {
  const auto damaged = [&] { return InputError(name + " begins as UTF-16, but is cut off or damaged"); };
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 2 > bytes.size()) throw damaged();
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return order == ByteOrder::Big ? first << 8U | second : second << 8U | first;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xE000) {
      at += 2;
      if (code >= 0xDC00 || (unit(at) & 0xFC00U) != 0xDC00) throw damaged();
      code = 0x10000 + ((code - 0xD800) << 10U) + (unit(at) - 0xDC00);
    }
    append_utf8(text, code);
  }
  return text;
}

std::size_t end_of_ascii(std::string_view bytes, std::size_t from) {
  return std::find_if(bytes.begin() + from, bytes.end(), [](unsigned char byte) { return byte >= 0x80; }) -
         bytes.begin();
}

bool is_utf8(std::string_view bytes) {
  for (std::size_t at = end_of_ascii(bytes, 0); at < bytes.size();) {
    const auto character = language::first_character(bytes.substr(at));
    if (!character) return false;
    at = end_of_ascii(bytes, at + character->bytes);
  }
  return true;
}

/// Windows puts its typographic quotes and dashes where Latin-1 has control characters.
std::string from_latin1(std::string_view bytes) {
  constexpr std::u32string_view kFrom0x91 = U"‘’“”•–—";
  std::string text;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t next = end_of_ascii(bytes, at);
    text.append(bytes, at, next - at);
    if (next == bytes.size()) break;
    const auto byte = static_cast<unsigned char>(bytes[next]);
    append_utf8(text, byte >= 0x91 && byte <= 0x97 ? kFrom0x91[byte - 0x91] : byte);
    at = next + 1;
  }
  return text;
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

void check_file_size(const std::string& name, std::uintmax_t bytes) {
  if (bytes <= language::kMaxFileBytes) return;
  throw InputError(name + " is larger than " + std::to_string(language::kMaxFileBytes >> 20U) +
                   " MiB, which is the limit");
}

}  // namespace

Source decode_source(std::string name, std::string_view bytes) {
  check_file_size(name, bytes.size());
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (bytes.starts_with(kByteOrderMark)) bytes.remove_prefix(kByteOrderMark.size());
  const std::optional<ByteOrder> order = utf16_order(bytes);
  std::string text = order ? from_utf16(bytes, *order, name) : is_utf8(bytes) ? std::string(bytes) : from_latin1(bytes);
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (text.find('\0') != std::string::npos) throw InputError(name + " is not text in UTF-8, UTF-16 or Latin-1");
  unify_line_ends(text);
  return {std::move(name), std::move(text)};
}

std::string read_file_bytes(const std::string& path) {
  const auto unreadable = [&](int code) {
    return InputError("cannot read " + path + ": " + std::generic_category().message(code));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) throw unreadable(errno);
  std::string bytes;
  // A pipe has no size, and is read until it ends or passes the limit.
  if (struct stat status{}; fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    check_file_size(path, status.st_size);
    bytes.reserve(status.st_size);
  }
  std::array<char, 1U << 15U> block{};
  while (std::feof(file.get()) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (std::ferror(file.get()) != 0) throw unreadable(errno);
    check_file_size(path, bytes.size() + count);
    bytes.append(block.data(), count);
  }
  return bytes;
}

Source read_source(const std::string& path) { return decode_source(path, read_file_bytes(path)); }

}  // namespace parapet
