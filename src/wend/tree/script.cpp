#include "wend/tree/script.hpp"

#include "wend/tree/context.hpp"

namespace wend::tree {

Script::Script(Ports& ports, std::string_view name, std::string_view meaning) : context_(&ports.context()) {
  ports.text(name, kRequired, meaning);
  if (const Attribute* attribute = ports.find(name)) compile(ports, *attribute);
}

Script::Script(const Ports& ports, const Attribute& attribute) : context_(&ports.context()) {
  compile(ports, attribute);
}

void Script::compile(const Ports& ports, const Attribute& attribute) {
  label_ = "in " + ports.element().type + "'s " + attribute.name + ", ";
  where_ = {ports.element().where.file, attribute.line};
  if (auto parsed = parse_expression(attribute.value, ports.blackboard())) {
    expression_ = std::move(*parsed);
  } else {
    ports.report(Severity::kError, attribute.name, label_ + parsed.error());
  }
}

bool Script::holds() const {
  if (!expression_) return false;
  context_->ticks_left -= static_cast<int>(expression_->terms.size());
  const auto value = evaluate(*expression_);
  if (!value) context_->stop(where_, label_ + value.error());
  return value && is_true(*value);
}

}  // namespace wend::tree
