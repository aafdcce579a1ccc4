#include "io/graphviz/neato.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>
#include <vector>

#include "io/text/strings.h"
#include "io/write/output_file.h"

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): macOS does not declare it.

namespace isogon::io {
namespace {

using ScratchFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

std::string find_neato() {
  const char* path = std::getenv("PATH");
  for (std::string_view rest = path != nullptr ? path : ""; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    rest.remove_prefix(std::min(folder.size() + 1, rest.size()));
    if (std::string program = std::string(folder) + "/neato";
        folder.starts_with('/') && access(program.c_str(), X_OK) == 0)
      return program;
  }
  return "";
}

std::string contents_of(const ScratchFile& file) {
  std::string text(std::max<off_t>(lseek(fileno(file.get()), 0, SEEK_END), 0), '\0');
  text.resize(std::max<ssize_t>(pread(fileno(file.get()), text.data(), text.size(), 0), 0));
  return text;
}

/// SERVER_NAME is Graphviz's switch against reading files. The date keeps a PDF the same from day to day.
std::vector<std::string> environment_for(bool reads_files) {
  std::vector<std::string> variables{"SOURCE_DATE_EPOCH=946684800"};
  if (!reads_files) variables.emplace_back("SERVER_NAME=isogon");
  for (char** variable = environ; *variable != nullptr; ++variable)
    if (const std::string_view text = *variable;
        !is_one_of(text.substr(0, text.find('=')), {"SOURCE_DATE_EPOCH", "SERVER_NAME", "GV_FILE_PATH"}))
      variables.emplace_back(text);
  return variables;
}

std::vector<char*> null_ended(std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  for (std::size_t i = 0; i < strings.size(); ++i) pointers[i] = strings[i].data();
  return pointers;
}

/// Returns why it failed, if it did.
std::string wait_for(pid_t process) {
  using namespace std::chrono_literals;
  constexpr auto kPatience = 60s;
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  int status = 0;
  while (waitpid(process, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      kill(process, SIGKILL);
      waitpid(process, nullptr, 0);
      return "it took over a minute";
    }
    std::this_thread::sleep_for(1ms);
  }
  return status == 0 ? "" : "it failed";
}

}  // namespace

bool has_neato() { return !find_neato().empty(); }

NeatoResult run_neato(std::string_view dot, std::string_view format, bool reads_files) {
  const std::array streams{ScratchFile(std::tmpfile(), std::fclose), ScratchFile(std::tmpfile(), std::fclose),
                           ScratchFile(std::tmpfile(), std::fclose)};
  if (!streams[0] || !streams[1] || !streams[2] || !write_all(fileno(streams[0].get()), dot) ||
      lseek(fileno(streams[0].get()), 0, SEEK_SET) != 0)
    return {"", "no temporary file could be written for it"};
  std::vector<std::string> arguments{find_neato(), "-n2", "-T" + std::string(format)};
  std::vector<std::string> variables = environment_for(reads_files);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream)
    posix_spawn_file_actions_adddup2(&actions, fileno(streams[stream].get()), stream);
  pid_t process = 0;
  const int error = posix_spawn(&process, arguments[0].c_str(), &actions, nullptr, null_ended(arguments).data(),
                                null_ended(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return {"", "it could not be started"};
  std::string failure = wait_for(process);
  const std::string complaints = contents_of(streams[2]);
  std::string_view first = complaints;
  if (!failure.empty() && !first.empty()) failure += " with " + excerpt(take_line(first));
  return {contents_of(streams[1]), failure};
}

}  // namespace isogon::io
