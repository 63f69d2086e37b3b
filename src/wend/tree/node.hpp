#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "wend/tree/context.hpp"
#include "wend/tree/ports.hpp"
#include "wend/tree/status.hpp"

namespace wend::tree {

enum class Kind { kAction, kCondition, kDecorator, kControl };

/// What a class of node is, and how many children it takes.
struct Shape {
  Kind kind = Kind::kAction;
  std::size_t min_children = 0;
  std::size_t max_children = 0;
};

class Guards;

/// A node of a built tree. Derived from directly, it is a leaf that answers afresh on every tick. A constructor only
/// declares ports: nodes are also built to check a tree and to write the reference.
class Node {
 public:
  static constexpr Shape kShape{};

  explicit Node(Ports ports);
  virtual ~Node();
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;

  Status tick();
  /// Makes the node idle. Only if it is running is it also halted; otherwise it keeps what it remembers.
  void reset();

  /// Its type, name, line and attributes.
  [[nodiscard]] const Element& element() const { return ports_.element(); }
  /// Its name, or failing that its type.
  [[nodiscard]] const std::string& label() const { return element().name.empty() ? element().type : element().name; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] Status status() const { return status_; }
  /// Its place in Tree::nodes().
  [[nodiscard]] std::size_t index() const { return index_; }
  /// 0 for the root.
  [[nodiscard]] int depth() const { return depth_; }
  [[nodiscard]] const std::vector<Node*>& children() const { return children_; }
  [[nodiscard]] const std::vector<PortDeclaration>& port_declarations() const { return ports_.declarations(); }

 protected:
  virtual Status on_tick() = 0;
  /// Stop, and forget the work in hand. A halt of the whole tree calls this on idle nodes too. Children are reset
  /// after.
  virtual void on_halt() {}

  Ports& ports() { return ports_; }
  [[nodiscard]] double now_s() const { return ports_.context().now_s; }
  [[nodiscard]] int format() const { return ports_.context().format; }
  /// Whether `duration_s` has gone by since `since_s`, whichever way the sum of cycles was rounded.
  [[nodiscard]] bool has_passed(double duration_s, double since_s) const {
    return now_s() - since_s >= duration_s - 1e-6;
  }
  /// Counts the ticks of the whole tree, from 1.
  [[nodiscard]] std::uint64_t cycle() const { return ports_.context().cycle; }
  /// For slow work, so that a loop without end round it is caught as soon as one round a quick node.
  void count_as_slow() { ports_.context().ticks_left -= kMaxTicksInCycle / 200; }
  /// The status with which the node came to this tick.
  [[nodiscard]] Status before() const { return before_; }
  [[nodiscard]] bool was_idle() const { return before_ == Status::kIdle; }

  [[nodiscard]] Node& child(std::size_t index = 0) const { return *children_[index]; }
  void reset_children(std::size_t from = 0);
  /// A parent is marked as running while it ticks, and stays so if it skips, unless it returns this.
  Status skip_as(Status status);
  /// For a mistake in the tree that shows only when it runs. The whole tree stops.
  Status fault(std::string message);

 private:
  friend class Tree;

  Status guarded_tick();
  void halt();
  void set_status(Status status);

  Ports ports_;
  std::unique_ptr<Guards> guards_;  // Null for most.
  std::vector<Node*> children_;
  Kind kind_ = Kind::kAction;
  std::size_t index_ = 0;
  int depth_ = 0;
  Status status_ = Status::kIdle;
  Status before_ = Status::kIdle;
};

/// A leaf whose work takes several ticks. Once finished it repeats its answer until its parent resets it.
class Action : public Node {
 public:
  using Node::Node;

 protected:
  virtual Status on_start() = 0;
  virtual Status on_running() = 0;
  /// Halted while running.
  virtual void on_cancel() {}

 private:
  Status on_tick() final;
  void on_halt() final;
};

/// A leaf that only asks a question.
class Condition : public Node {
 public:
  static constexpr Shape kShape{Kind::kCondition};
  using Node::Node;

 protected:
  virtual bool holds() = 0;

 private:
  Status on_tick() final { return success_if(holds()); }
};

/// A node with one child, which is reset whenever it has finished.
class Decorator : public Node {
 public:
  static constexpr Shape kShape{Kind::kDecorator, 1, 1};
  using Node::Node;
};

class Control : public Node {
 public:
  static constexpr Shape kShape{Kind::kControl, 1, kMaxNodes};
  using Node::Node;
};

}  // namespace wend::tree
