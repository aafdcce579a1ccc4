#include "io/write/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <random>
#include <utility>

#include <sys/file.h>
#include "isogon/error.h"

namespace isogon::io {

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return true;
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || path == "/dev/stdout" || std::filesystem::is_other(path, ignored);
}

std::string OutputFile::temporary_prefix(const std::string& file_name) {
  return fmt::format(".{}.partial-", file_name.substr(0, 200));
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (is_stream(path_)) {
    descriptor_ =
        path_ == "-" || path_ == "/dev/stdout" ? dup(STDOUT_FILENO) : open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  // A link is followed, so that it is the file behind it that is replaced.
  std::error_code unresolved;
  std::filesystem::path target = std::filesystem::canonical(path_, unresolved);
  if (unresolved) target = path_;
  target_ = target.string();
  struct stat existing {};
  const bool exists = stat(target_.c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) fail();
  if ((exists && S_ISDIR(existing.st_mode)) || !target.has_filename())
    throw Error(fmt::format("{}: cannot write: it is a folder", path_));
  if (exists && access(target_.c_str(), W_OK) != 0) fail();
  // Process ids repeat across the nodes of a cluster.
  const std::string unique = fmt::format("{}-{:08x}", getpid(), std::random_device()());
  const std::string temporary = target.replace_filename(temporary_prefix(target.filename().string()) + unique).string();
  descriptor_ =
      open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? existing.st_mode & 0777U : 0666);
  if (descriptor_ < 0) fail();
  temporary_ = temporary;
  // The lock goes with the process, which is how a later one tells that the file was left behind.
  flock(descriptor_, LOCK_EX | LOCK_NB);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail() const {
  throw Error(fmt::format("{}: cannot write: {}", path_ == "-" ? "standard output" : path_,
                          std::generic_category().message(errno)));
}

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() < kBufferSize) return buffer_.append(bytes);
  flush();
  send(bytes);
}

void OutputFile::send(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) fail();
  unstarted_ += bytes.size();
#ifdef SYNC_FILE_RANGE_WRITE
  // The disk can work while the rest is made. `commit` waits for it, and reports its errors.
  constexpr std::size_t kWorthStarting = 4 << 20;
  if (temporary_.empty() || unstarted_ < kWorthStarting) return;
  sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
  unstarted_ = 0;
#endif
}

void OutputFile::flush() {
  send({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!temporary_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::check_writable(const std::string& path) {
  // Opening a pipe and closing it would end its reader.
  if (is_stream(path)) return;
  const OutputFile trial(path);
  const std::filesystem::path target = std::filesystem::absolute(trial.target_);
  const std::string prefix = temporary_prefix(target.filename().string());
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(target.parent_path(), ignored)) {
    if (!entry.path().filename().string().starts_with(prefix) || !entry.is_regular_file(ignored)) continue;
    const int left = open(entry.path().c_str(), O_WRONLY | O_CLOEXEC | O_NOFOLLOW);
    if (left < 0) continue;
    if (flock(left, LOCK_EX | LOCK_NB) == 0) unlink(entry.path().c_str());
    close(left);
  }
}

}  // namespace isogon::io
