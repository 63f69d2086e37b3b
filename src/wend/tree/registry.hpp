#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "wend/tree/node.hpp"

namespace wend::tree {

struct NodeType {
  Shape shape;
  std::string summary;
  std::function<std::unique_ptr<Node>(Ports)> make;

  /// What a node of this type declares.
  [[nodiscard]] std::vector<PortDeclaration> ports() const;
};

/// The nodes that trees may use.
class Registry {
 public:
  /// Starts with the nodes of BehaviorTree.CPP 3 and 4, and those of Nav2 that know nothing of robots.
  Registry();

  /// Adds the class T, or replaces the node of that name. It is built as T(ports, arguments...), so pass std::ref(x)
  /// for a service that it borrows.
  template <class T, class... Arguments>
  void add(const std::string& name, std::string summary, Arguments... arguments) {
    add(name, {T::kShape, std::move(summary), [arguments...](Ports ports) -> std::unique_ptr<Node> {
                 return std::make_unique<T>(std::move(ports), arguments...);
               }});
  }
  void add(const std::string& name, NodeType type);

  /// Null if there is none.
  [[nodiscard]] const NodeType* find(std::string_view name) const;
  [[nodiscard]] const std::map<std::string, NodeType, std::less<>>& types() const { return types_; }

 private:
  std::map<std::string, NodeType, std::less<>> types_;
};

}  // namespace wend::tree
