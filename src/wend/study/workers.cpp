#include "wend/study/workers.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <list>

#include "wend/base/try.hpp"
#include "wend/study/folder_lock.hpp"

namespace wend::study {
namespace {

using Clock = std::chrono::steady_clock;
constexpr int kCannotWrite = 3;

/// Memory that a worker shares with its parent.
struct Slate {
  std::atomic<std::uint64_t> steps = 0;
  std::array<char, 2000> file{};
  std::array<char, 2000> message{};
};

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

Result<void> run_alone(RunStore& store, const Job& job, Slate& slate) {
  // Shards that overlap may want one run at once.
  WEND_TRY(const FolderLock lock, FolderLock::take(job.folder / ".lock", FolderLock::Mode::kAlone, 3600));
  if (store.is_done(job)) return {};
  return store.run(job, [&](const lab::RouteRun& /*run*/) { return ++slate.steps > 0; });
}

// An exception must end the child here, as a crash, and never unwind into its copy of the parent's stack.
// NOLINTNEXTLINE(bugprone-exception-escape)
[[noreturn]] void work(RunStore& store, const Job& job, Slate& slate, pid_t parent) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(0);
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  const Result<void> stored = run_alone(store, job, slate);
  if (stored) _exit(0);
  stored.error().where.file.copy(slate.file.data(), slate.file.size() - 1);
  stored.error().message.copy(slate.message.data(), slate.message.size() - 1);
  _exit(kCannotWrite);
}

class Worker {
 public:
  Worker(RunStore& store, Job job) : store_(store), job_(std::move(job)) {
    void* memory = mmap(nullptr, sizeof(Slate), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) return;  // NOLINT(performance-no-int-to-ptr): the system's own constant.
    slate_ = new (memory) Slate;
    const pid_t parent = getpid();
    process_ = fork();
    if (process_ == 0) work(store_, job_, *slate_, parent);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() {
    if (process_ > 0) {
      end();
      remove_drafts(job_.folder);
    }
    if (slate_ != nullptr) munmap(slate_, sizeof(Slate));
  }

  /// Whether it has ended and its run is stored.
  Result<bool> poll(double stall_s) {
    if (process_ < 0) return refuse({job_.folder}, "cannot start a process for the run", "try fewer --jobs");
    if (int status = 0; waitpid(process_, &status, WNOHANG) == process_) {
      process_ = -1;
      WEND_CHECK(account_for(status));
      return true;
    }
    // Summed from short waits, so that a batch that was suspended does not take its runs for hung.
    const auto now = Clock::now();
    still_s_ += std::min(std::chrono::duration<double>(now - std::exchange(polled_, now)).count(), 1.0);
    if (const std::uint64_t steps = slate_->steps; std::exchange(steps_, steps) != steps) still_s_ = 0;
    if (still_s_ < stall_s) return false;
    end();
    WEND_CHECK(store_.note_death(job_, "hung", fmt::format("the run made no progress for {:g} s", stall_s)));
    return true;
  }

 private:
  Result<void> account_for(int status) {
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return {};
    if (WIFEXITED(status) && WEXITSTATUS(status) == kCannotWrite)
      return refuse({slate_->file.data()}, slate_->message.data());
    return store_.note_death(
        job_, "crashed",
        WIFSIGNALED(status) ? fmt::format("the run's process ended by the signal '{}'", strsignal(WTERMSIG(status)))
                            : fmt::format("the run's process ended with the code {}", WEXITSTATUS(status)));
  }

  void end() {
    kill(process_, SIGKILL);
    while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
    }
    process_ = -1;
  }

  RunStore& store_;
  Job job_;
  Slate* slate_ = nullptr;
  pid_t process_ = -1;
  std::uint64_t steps_ = 0;
  double still_s_ = 0;
  Clock::time_point polled_ = Clock::now();
};

}  // namespace

Result<void> run_jobs(RunStore& store, std::size_t count, const std::function<Job(std::size_t)>& job,
                      const Workers& workers) {
  constexpr useconds_t kPollMicroseconds = 3000;
  std::vector<std::size_t> wanted;
  for (std::size_t number = 0; number < count && !workers.stopped(); ++number) {
    if (!store.is_done(job(number))) wanted.push_back(number);
  }
  const auto at_once = static_cast<std::size_t>(workers.count > 0 ? workers.count : usable_cores());
  std::list<Worker> running;
  for (std::size_t begun = 0; (begun < wanted.size() || !running.empty()) && !workers.stopped();) {
    while (begun < wanted.size() && running.size() < at_once) running.emplace_back(store, job(wanted[begun++]));
    if (workers.on_progress) workers.on_progress(begun - running.size(), wanted.size());
    usleep(kPollMicroseconds);
    for (auto worker = running.begin(); worker != running.end();) {
      WEND_TRY(const bool ended, worker->poll(workers.stall_s));
      worker = ended ? running.erase(worker) : std::next(worker);
    }
  }
  return {};
}

}  // namespace wend::study
