#include "support/Workers.h"

#include <gtest/gtest.h>

#include <unistd.h>

#include <csignal>

namespace invgen {
namespace {

using Kind = WorkerEnd::Kind;

struct Record {
  std::vector<std::string> messages;
  WorkerEnd end;
};

Record runAlone(Job job) {
  Record record;
  job.onMessage = [&](std::string_view message) { record.messages.emplace_back(message); };
  job.onEnd = [&](const WorkerEnd& end) { record.end = end; };
  Workers workers;
  workers.start(std::move(job));
  workers.waitForAll();
  return record;
}

[[noreturn]] void hang(const Channel&) {
  for (;;)
    ::pause();
}

TEST(Workers, DeliverMessagesWholeAndInOrder) {
  const std::vector<std::string> messages{"one", "", std::string(1 << 20, '\0'), "\xff\n"};
  const Record record = runAlone({.work = [&](const Channel& channel) {
    for (const std::string& message : messages)
      channel.send(message);
  }});
  EXPECT_EQ(record.messages, messages);
  EXPECT_EQ(record.end.kind, Kind::Finished);
}

TEST(Workers, AreKilledAtTheirLimit) {
  EXPECT_EQ(runAlone({.work = hang, .limit = Deadline::in(0.01)}).end.kind, Kind::TimedOut);
}

TEST(Workers, KeepWhatWasSentBeforeACrash) {
  const Record record = runAlone({.work = [](const Channel& channel) {
    channel.send("lemma");
    std::raise(SIGSEGV);
  }});
  EXPECT_EQ(record.messages, std::vector<std::string>{"lemma"});
  EXPECT_EQ(record.end.kind, Kind::Crashed);
  EXPECT_EQ(record.end.reason, "Segmentation fault");
}

TEST(Workers, ReportExceptionsAndExits) {
  EXPECT_EQ(runAlone({.work = [](const Channel&) { throw std::logic_error("odd"); }}).end.reason,
            "odd");
  EXPECT_EQ(runAlone({.work = [](const Channel&) { std::exit(0); }}).end.kind, Kind::Crashed);
}

TEST(Workers, RunOutOfMemoryAlone) {
  const Record record =
      runAlone({.work = [](const Channel& channel) { channel.send(std::string(1U << 30, 'x')); },
                .megabytes = 256});
  EXPECT_EQ(record.end.reason, "out of memory");
}

TEST(Workers, CanStopEachOther) {
  Workers workers;
  WorkerEnd loser;
  const Workers::Id id =
      workers.start({.work = hang, .onEnd = [&](const WorkerEnd& end) { loser = end; }});
  workers.start({.work = [](const Channel& channel) { channel.send("done"); },
                 .onMessage = [&](std::string_view) { workers.stop(id); },
                 .onEnd = [](const WorkerEnd&) {}});
  workers.waitForAll();
  EXPECT_EQ(loser.kind, Kind::Stopped);
}

TEST(Workers, CanBeGivenAnEarlierLimit) {
  Workers workers;
  WorkerEnd how;
  workers.hurry(workers.start({.work = hang, .onEnd = [&](const WorkerEnd& end) { how = end; }}),
                0.01);
  workers.waitForAll();
  EXPECT_EQ(how.kind, Kind::TimedOut);
}

TEST(Workers, DoNotOutliveTheirOwner) {
  Workers::Id id = 0;
  {
    Workers workers;
    id = workers.start({.work = hang});
    EXPECT_EQ(::kill(id, 0), 0);
  }
  EXPECT_EQ(::kill(id, 0), -1);
}

} // namespace
} // namespace invgen
