#pragma once

#include <string>
#include <vector>

namespace wend::test {

struct Finished {
  int exit_code = 0;  // 128 and the signal's number, if one ended it.
  std::string out;
  std::string err;
};

/// Runs a program, found on the PATH if need be, with no shell in between.
Finished run_program(const std::vector<std::string>& arguments);
/// Runs the `wend` that was built beside this test.
Finished run_wend(std::vector<std::string> arguments);
std::string wend_program();

}  // namespace wend::test
