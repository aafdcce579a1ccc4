// The table of options, and all that walks it.
#include <gtest/gtest.h>

#include <fstream>

#include "host/job/fingerprint.h"
#include "host/job/option_table.h"
#include "isogon/error.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// A job in which only this option is not at its default.
Job job_with(const Option& option) {
  for (const char* text : {"true", "2", "17", "no", "springs", "fast", "cpu", "down", "largest"}) {
    Job job;
    if (option.set(job, text) && option.is_in_range(job) && option.value_in(job) != option.default_value()) return job;
  }
  throw std::logic_error("the test knows no value for " + std::string(option.name));
}

TEST(OptionTable, EachOptionThatChangesTheDrawingChangesTheFingerprints) {
  const Document document = parse("g.edges", "a b\nb c\nc a\nc d\n");
  const Graph graph = document.graph();
  const Constraints none;
  const auto fingerprint = [&](const Job& job) { return fingerprint_of({"", document, graph, none, job.options}); };
  for (const Option& option : option_table()) {
    const Job job = job_with(option);
    EXPECT_EQ(fingerprint(job) != fingerprint({}), option.effect == Effect::drawing) << option.name;
    EXPECT_EQ(job_options_json(job) != job_options_json({}), option.effect != Effect::none) << option.name;
  }
}

/// The options that a checkpoint's fingerprint leaves out may change the drawing only by changing what is read.
TEST(OptionTable, AnOptionThatLeavesTheFingerprintLeavesTheDrawing) {
  const ScratchFolder folder;
  std::ofstream(folder / "g.csv") << "source,target,cost\na,b,1\nb,c,2\nc,a,2\nc,d,5\n";
  const auto run = [&](Job job) {
    job.input = folder / "g.csv";
    const Input input = load_input(job);
    const Subject subject = subject_of(job, input);
    return std::pair(fingerprint_of(subject), run_job(subject, {[](const Message& /*message*/) {}}).drawing.positions);
  };
  const auto plain = run({});
  std::set<std::string_view> changers;
  for (const Option& option : option_table()) {
    for (const char* text : {"true", "2", "3", "17", "no", "id", "cost", "ivory", "cpu"}) {
      Job job;
      if (option.effect == Effect::drawing || !option.set(job, text) || !option.is_in_range(job)) continue;
      try {
        const auto [fingerprint, positions] = run(job);
        EXPECT_TRUE(fingerprint != plain.first || positions == plain.second) << option.name << " " << text;
        if (positions != plain.second) changers.insert(option.name);
      } catch (const Error&) {
        continue;  // The value does not suit this option, or this file.
      }
    }
  }
  EXPECT_THAT(changers, testing::IsSupersetOf({"length", "weight", "bipartite", "header"}));
  for (const std::string_view name : changers) EXPECT_EQ(find_option(name)->group, OptionGroup::input) << name;
}

TEST(OptionTable, KeepsTheTextThatRecordsOfEarlierReleasesWereHashedFrom) {
  Job job;
  EXPECT_EQ(job_options_json(job), R"({"preset":"default","seed":1})");
  job.options = {.radius = 2, .bends = 1, .model = Model::springs, .plane = true};
  job.read.header = io::Header::no;
  EXPECT_EQ(job_options_json(job),
            R"({"bends":1,"header":"no","model":"springs","plane":true,"preset":"default","radius":2.0,"seed":1})");
}

TEST(OptionTable, RefusesValuesOutOfRange) {
  EXPECT_NO_THROW(validate(Options()));
  for (const Options& options :
       {Options{.threads = -1}, Options{.radius = kMissing}, Options{.radius = 0}, Options{.grid = 0},
        Options{.bends = -1}, Options{.restarts = 0}, Options{.preset = Preset::paper, .plane = true}})
    EXPECT_THROW(validate(options), Error);
}

}  // namespace
}  // namespace isogon::test
