#include "wend/tree/trace.hpp"

#include "wend/base/try.hpp"
#include "wend/tree/tree.hpp"

namespace wend::tree {
namespace {

struct TraceLog {
  std::vector<TraceStep> steps;
  std::size_t bytes = 0;
};

class Stub final : public Node {
 public:
  Stub(Ports given, TraceLog& log) : Node(std::move(given)), log_(log) {}

 private:
  static std::optional<std::string> parse_letters(std::string_view text) {
    return !text.empty() && text.find_first_not_of("RSF") == text.npos ? std::optional<std::string>(text)
                                                                       : std::nullopt;
  }

  Status on_tick() override {
    note(label());
    const std::string* letters = letters_.constant();
    if (!letters) return fault("a Stub's letters must be written in the tree");
    const char letter = (*letters)[ticks_++ % letters->size()];
    return letter == 'R' ? Status::kRunning : success_if(letter == 'S');
  }

  void on_halt() override {
    if (status() == Status::kRunning) note("~" + label());
  }

  void note(const std::string& event) {
    log_.bytes += sizeof(std::string) + event.size();
    if (log_.bytes > kMaxTraceBytes) {
      fault("the trace grows past " + std::to_string(kMaxTraceBytes >> 20) + " MB");
    } else {
      log_.steps.back().events.push_back(event);
    }
  }

  TraceLog& log_;
  Input<std::string> letters_ = ports().input<std::string>("returns", {"the letters R, S and F", parse_letters},
                                                           kRequired, "Its answers, in turn.");
  std::size_t ticks_ = 0;
};

}  // namespace

Result<std::vector<TraceStep>> trace(Document document, int steps, int halt_after) {
  TraceLog log;
  Registry registry;
  registry.add<Stub>("Stub", "Answers with the next of its letters.", std::ref(log));
  Tree tree(std::move(document), registry);
  WEND_CHECK(tree.usable());
  for (int step = 1; step <= steps; ++step) {
    log.steps.emplace_back();
    log.steps.back().status = tree.tick(step * kTraceStepS);
    if (step == halt_after) tree.halt();
    if (tree.fault()) return tl::unexpected(*tree.fault());
  }
  return std::move(log.steps);
}

}  // namespace wend::tree
