#include "io/graphviz/neato.h"

#ifdef __linux__
#include <sys/prctl.h>
#endif
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>
#include <vector>

#include <atomic>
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

std::atomic<unsigned> interruptions = 0;

/// Returns its id, or -1. On Linux it ends with the thread that started it, however that is ended.
pid_t start_process(std::vector<std::string> arguments, std::vector<std::string> variables,
                    const std::array<int, 3>& streams) {
  constexpr int kCannotRun = 127;
  const std::vector<char*> argument_list = null_ended(arguments);
  const std::vector<char*> variable_list = null_ended(variables);
  const pid_t process = fork();
  if (process != 0) return process;
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  for (int stream = 0; stream < 3; ++stream) dup2(streams[stream], stream);
  execve(argument_list[0], argument_list.data(), variable_list.data());
  _exit(kCannotRun);
}

/// Returns why it failed, if it did.
std::string wait_for(pid_t process, unsigned interruptions_before) {
  using namespace std::chrono_literals;
  constexpr auto kPatience = 60s;
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  int status = 0;
  while (waitpid(process, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline || interruptions != interruptions_before) {
      kill(process, SIGKILL);
      waitpid(process, &status, 0);
      if (interruptions == interruptions_before) return "it took over a minute";
      break;
    }
    std::this_thread::sleep_for(1ms);
  }
  // Ctrl-C reaches neato too, and may have ended it first.
  if (status != 0 && interruptions != interruptions_before) throw Interrupted{};
  return status == 0 ? "" : "it failed";
}

}  // namespace

bool has_neato() { return !find_neato().empty(); }

void interrupt_neato() { ++interruptions; }

NeatoResult run_neato(std::string_view dot, std::string_view format, bool reads_files) {
  const std::array streams{ScratchFile(std::tmpfile(), std::fclose), ScratchFile(std::tmpfile(), std::fclose),
                           ScratchFile(std::tmpfile(), std::fclose)};
  if (!streams[0] || !streams[1] || !streams[2] || !write_all(fileno(streams[0].get()), dot) ||
      lseek(fileno(streams[0].get()), 0, SEEK_SET) != 0)
    return {"", "no temporary file could be written for it"};
  const unsigned interruptions_before = interruptions;
  const pid_t process = start_process({find_neato(), "-n2", "-T" + std::string(format)}, environment_for(reads_files),
                                      {fileno(streams[0].get()), fileno(streams[1].get()), fileno(streams[2].get())});
  if (process < 0) return {"", "it could not be started"};
  std::string failure = wait_for(process, interruptions_before);
  const std::string complaints = contents_of(streams[2]);
  std::string_view first = complaints;
  if (!failure.empty() && !first.empty()) failure += " with " + excerpt(take_line(first));
  return {contents_of(streams[1]), failure};
}

}  // namespace isogon::io
