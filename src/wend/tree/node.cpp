#include "wend/tree/node.hpp"

#include <utility>

#include "wend/tree/guards.hpp"

namespace wend::tree {

Node::Node(Ports ports) : ports_(std::move(ports)), guards_(Guards::of(ports_)) {}
Node::~Node() = default;

Status Node::tick() {
  Context& context = ports_.context();
  if (--context.ticks_left < 0) {
    context.stop(element().where, "the tree loops without end: " + label() + " is ticked again and again in one cycle",
                 "put a node that takes time, such as Wait, in the loop");
  }
  // RUNNING is the answer that makes every parent return, or at least leave its loop.
  if (context.fault) return Status::kRunning;

  const Status answer = guarded_tick();
  if (guards_ && is_finished(answer)) guards_->after(answer);
  if (answer != Status::kSkipped) set_status(answer);
  if (kind_ == Kind::kDecorator && is_finished(child().status())) child().reset();
  return answer;
}

Status Node::guarded_tick() {
  before_ = status_;
  if (const auto verdict = guards_ ? guards_->before(status_) : std::nullopt) {
    if (status_ == Status::kRunning) halt();
    return *verdict;
  }
  if (!children_.empty()) set_status(Status::kRunning);
  return on_tick();
}

void Node::reset() {
  if (status_ == Status::kRunning) halt();
  set_status(Status::kIdle);
}

void Node::halt() {
  on_halt();
  reset_children();
  if (guards_ && status_ == Status::kRunning) guards_->halted();
  set_status(Status::kIdle);
}

void Node::reset_children(std::size_t from) {
  for (std::size_t i = from; i < children_.size(); ++i) children_[i]->reset();
}

Status Node::skip_as(Status status) {
  set_status(status);
  return Status::kSkipped;
}

Status Node::fault(std::string message) {
  ports_.context().stop(element().where, std::move(message));
  return Status::kRunning;
}

void Node::set_status(Status status) {
  if (status == status_) return;
  const Status last = std::exchange(status_, status);
  if (const Observer& observer = ports_.context().observer) observer(*this, last);
}

Status Action::on_tick() {
  if (was_idle()) return on_start();
  return before() == Status::kRunning ? on_running() : before();
}

void Action::on_halt() {
  if (status() == Status::kRunning) on_cancel();
}

}  // namespace wend::tree
