#pragma once

#include <fmt/format.h>

#include <string>

namespace isogon::io {

/// A file that appears under its name only when it is whole: it is written beside it, flushed to disk and renamed.
/// "-" is standard output, which like a device or a pipe is written in place.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<Args>(args)...);
    if (buffer_.size() >= kBufferSize) flush();
  }

  /// Without this, nothing is left behind.
  void commit();

  /// Fails as writing would, but leaves nothing. It also removes what a killed process had written of this file.
  static void check_writable(const std::string& path);

  /// What a temporary file's name starts with, so that those of a killed process can be found.
  static std::string temporary_prefix(const std::string& file_name);

 private:
  static constexpr std::size_t kBufferSize = 1 << 16;

  [[noreturn]] void fail() const;
  void flush();
  void send(std::string_view bytes);

  std::string path_;
  std::string target_;
  std::string temporary_;
  int descriptor_ = -1;
  fmt::memory_buffer buffer_;
  std::size_t unstarted_ = 0;  ///< Bytes that the disk has not been asked to take yet.
};

/// Writes all of `bytes`. On failure it returns false, with errno set.
bool write_all(int descriptor, std::string_view bytes);

/// Whether the path is standard output, a device or a pipe.
bool is_stream(const std::string& path);

}  // namespace isogon::io
