#include "support/property.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>

namespace wend::test {

void for_all(const std::function<bool()>& property) {
  const auto result = rc::detail::checkTestable([&] { RC_ASSERT(property()); }, rc::detail::TestMetadata{});
  if (result.is<rc::detail::SuccessResult>()) return;
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  ADD_FAILURE() << message.str();
}

int any_int(int from, int to) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(from, to + 1)); }

double any_real(double from, double to) {
  constexpr int kSteps = 1'000'000'000;
  return from + (to - from) * any_int(0, kSteps) / kSteps;
}

std::string any_bytes() { return *rc::gen::arbitrary<std::string>(); }

}  // namespace wend::test
