#include "wend/tree/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>
#include <tuple>

#include "wend/tree/hints.hpp"

namespace wend::tree {
namespace {

/// Holds the place of a node that could not be built, so that the rest of the tree can still be checked.
class Unbuilt final : public Node {
 public:
  using Node::Node;

 private:
  Status on_tick() override { return fault(element().type + " could not be loaded"); }
};

void report_unknown_type(const Ports& ports, const Registry& registry, const Document& document) {
  const std::string& type = ports.element().type;
  std::vector<std::string> names;
  for (const auto& known : registry.types()) names.push_back(known.first);
  // A name that differs from ours in case alone is a slip, unless the file describes it as a plugin of its own.
  const auto meant = std::ranges::find_if(names, [&](const std::string& name) {
    return name.size() == type.size() && lower_case(name) == lower_case(type);
  });
  if (meant != names.end() && std::ranges::count(document.modelled, type) == 0) {
    ports.report(Severity::kError, "", fmt::format("there is no node '{}': upper and lower case differ", type),
                 fmt::format("did you mean '{}'?", *meant));
  } else {
    ports.lack("", fmt::format("Wend has no node '{}'", type), hint_at_name(ports.context(), type, names));
  }
}

bool check_children(const Ports& ports, const Shape& shape) {
  const Element& element = ports.element();
  const std::size_t count = element.children.size();
  if (count >= shape.min_children && count <= shape.max_children) return true;
  std::string wanted = shape.max_children == 0 ? "no" : std::to_string(shape.min_children);
  if (shape.max_children >= kMaxNodes) {
    wanted = "at least " + wanted;
  } else if (shape.max_children > shape.min_children) {
    wanted += fmt::format(" to {}", shape.max_children);
  }
  // The subtrees of a tree that is never run are not written out.
  if (!element.is_subtree()) {
    ports.report(Severity::kError, "",
                 fmt::format("{} takes {} {}, but has {}", element.type, wanted,
                             wanted.ends_with(" 1") || wanted == "1" ? "child" : "children", count),
                 shape.max_children == 1 && count > 1 ? "put them in a <Sequence>" : "");
  }
  return false;
}

bool is_switched_on(const Element& element, std::string_view name) {
  const Attribute* attribute = element.find(name);
  return attribute && (attribute->value == "1" || parse_flag(attribute->value).value_or(false));
}

/// Gives a subtree the keys that its element hands down.
Blackboard& open_scope(const Element& subtree, int format, Blackboard& outer, std::deque<Blackboard>& scopes) {
  if (is_switched_on(subtree, "__shared_blackboard")) return outer;
  Blackboard& inner =
      scopes.emplace_back(outer, is_switched_on(subtree, "_autoremap") || is_switched_on(subtree, "__autoremap"));
  for (const auto& [name, value, line] : subtree.attributes) {
    if (name.starts_with('_')) continue;
    if (const auto key = blackboard_key(value, name)) {
      inner.remap(name, outer[*key]);
    } else if (format == 3 && subtree.type == "SubTree") {
      inner.remap(name, outer[value]);
    } else if (const auto number = parse_number(value)) {
      inner.own(name).set(*number);
    } else {
      inner.own(name).set(value);
    }
  }
  return inner;
}

/// A subtree that is used twice has its mistakes found twice, and nobody reads past the first hundred of a kind.
void drop_repeats(Diagnostics& diagnostics) {
  constexpr int kMostOfSeverity = 100;
  std::set<std::tuple<std::string, int, std::string>> seen;
  std::map<Severity, int> counts;
  Diagnostics kept;
  for (Diagnostic& each : diagnostics) {
    int& count = counts[each.severity];
    if (count > kMostOfSeverity || !seen.emplace(each.where.file, each.where.line, each.message).second) continue;
    if (++count > kMostOfSeverity) each = {each.severity, each.where, "from here on, no more of these are listed"};
    kept.push_back(std::move(each));
  }
  diagnostics = std::move(kept);
}

}  // namespace

struct Tree::Parts {
  Document document;
  Context context;
  std::deque<Blackboard> scopes;  // The first is the main tree's.
  std::vector<std::unique_ptr<Node>> nodes;
};

Tree::Tree(Document document, const Registry& registry) : parts_(std::make_unique<Parts>()) {
  Context& context = parts_->context;
  parts_->document = std::move(document);
  context.format = parts_->document.format;
  build(parts_->document.root, parts_->scopes.emplace_back(), 0, registry);

  // The file's other trees are checked too, but what they lack does not keep this one from running.
  const std::size_t node_count = parts_->nodes.size();
  const auto lacking = context.lacking;
  for (const Element& unused : parts_->document.unused) build(unused, parts_->scopes.emplace_back(), 0, registry);
  parts_->nodes.resize(node_count);
  context.lacking = lacking;
  drop_repeats(context.diagnostics);
}

Tree::~Tree() = default;
Tree::Tree(Tree&&) noexcept = default;
Tree& Tree::operator=(Tree&&) noexcept = default;

Node& Tree::build(const Element& element, Blackboard& blackboard, int depth, const Registry& registry) {
  Ports ports(element, blackboard, parts_->context);
  const NodeType* type = registry.find(element.type);
  if (!type) report_unknown_type(ports, registry, parts_->document);
  const bool fits = type && check_children(ports, type->shape);

  Node& node = *parts_->nodes.emplace_back(fits ? type->make(ports) : std::make_unique<Unbuilt>(ports));
  node.index_ = parts_->nodes.size() - 1;
  node.depth_ = depth;
  if (fits) node.kind_ = type->shape.kind;
  if (fits && !element.is_subtree()) node.ports_.report_unknown();

  Blackboard& inner =
      element.is_subtree() ? open_scope(element, parts_->context.format, blackboard, parts_->scopes) : blackboard;
  for (const Element& child : element.children) node.children_.push_back(&build(child, inner, depth + 1, registry));
  return node;
}

Result<void> Tree::usable() const {
  if (const Diagnostic* error = first_error(diagnostics())) return tl::unexpected(*error);
  if (const auto& lacking = parts_->context.lacking) return refuse(lacking->where, lacking->message, lacking->hint);
  return {};
}

Status Tree::tick(double now_s) {
  Context& context = parts_->context;
  context.now_s = now_s;
  ++context.cycle;
  context.ticks_left = kMaxTicksInCycle;
  context.fault.reset();

  Node& root = *parts_->nodes.front();
  const Status status = root.tick();
  if (context.fault) {
    halt();
    return Status::kFailure;
  }
  if (is_finished(status)) root.reset();
  return status;
}

void Tree::halt() {
  parts_->context.ticks_left = kMaxTicksInCycle;  // TryCatch may tick its handler on being halted.
  for (const auto& node : parts_->nodes) node->halt();
}

const Diagnostics& Tree::diagnostics() const { return parts_->context.diagnostics; }
const std::optional<Diagnostic>& Tree::fault() const { return parts_->context.fault; }
Blackboard& Tree::blackboard() { return parts_->scopes.front(); }
void Tree::observe(Observer observer) { parts_->context.observer = std::move(observer); }
const std::vector<std::unique_ptr<Node>>& Tree::nodes() const { return parts_->nodes; }
const Document& Tree::document() const { return parts_->document; }

}  // namespace wend::tree
