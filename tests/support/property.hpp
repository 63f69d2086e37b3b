#pragma once

#include <cstdint>
#include <functional>
#include <string>

// RapidCheck behind four plain functions, because its headers take longer to compile than the tests that use them.
namespace wend::test {

/// Fails the current test, with a shrunken counterexample, if the property is ever false.
void for_all(const std::function<bool()>& property);

// These draw a value, and may be called only inside a property.
double any_real(double from, double to);
/// Both ends included.
int any_int(int from, int to);
std::string any_bytes();

}  // namespace wend::test
