// doctest cannot skip a test that has started, so a listener counts such tests apart.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#include <ostream>

#include "support/skip.hpp"

namespace {

bool current_test_skipped = false;

class Tally : public doctest::IReporter {
 public:
  explicit Tally(const doctest::ContextOptions& options) : out_(*options.cout) {}

  void test_case_start(const doctest::TestCaseData& /*test*/) override { current_test_skipped = false; }
  void test_case_end(const doctest::CurrentTestCaseStats& test) override {
    ++(!test.testCaseSuccess ? failed_ : current_test_skipped ? skipped_ : passed_);
  }
  void test_run_end(const doctest::TestRunStats& /*run*/) override {
    out_ << "[cairo] " << passed_ << " passed, " << failed_ << " failed, " << skipped_
         << " skipped in whole or in part\n";
  }

  void report_query(const doctest::QueryData& /*query*/) override {}
  void test_run_start() override {}
  void test_case_reenter(const doctest::TestCaseData& /*test*/) override {}
  void test_case_exception(const doctest::TestCaseException& /*error*/) override {}
  void subcase_start(const doctest::SubcaseSignature& /*subcase*/) override {}
  void subcase_end() override {}
  void log_assert(const doctest::AssertData& /*assertion*/) override {}
  void log_message(const doctest::MessageData& /*message*/) override {}
  void test_case_skipped(const doctest::TestCaseData& /*test*/) override {}

 private:
  std::ostream& out_;
  int passed_ = 0;
  int failed_ = 0;
  int skipped_ = 0;
};

}  // namespace

REGISTER_LISTENER("tally", 1, Tally);

void cairo::testing::skip(const std::string& reason) {
  current_test_skipped = true;
  MESSAGE("skipped: ", reason);
}
