// The factorization by MUMPS. Its controls and reports are numbered as in its users' guide.
#include <algorithm>
#include <mutex>
#include <new>

#include "backends/mumps_calls.hpp"
#include "linalg/backends.hpp"
#include "linalg/factorization.hpp"

namespace slcl::mumps {
namespace {

constexpr int first_spare_workspace = 100;     // In percent of the analysis's estimate, for delayed pivots.
constexpr int most_spare_workspace = 100'000;  // Beyond it, the factors would be full in any case.
constexpr double threshold_margin = 1e4;       // From the loosest threshold to 1e-6, which Ipopt finds to serve.

enum Control { root_stays_whole = 13, spare_workspace = 14 };
enum Report { error_code = 1, error_detail = 2, negative_pivots = 12, factor_entries = 29 };

bool is_one_of(int code, std::initializer_list<int> codes) { return std::ranges::find(codes, code) != codes.end(); }
bool lacks_workspace(int code) { return is_one_of(code, {-8, -9, -14, -15, -17, -20}); }
bool lacks_memory(int code) { return is_one_of(code, {-5, -7, -13}); }
bool is_singular(int code) { return is_one_of(code, {-6, -10}); }

class Mumps final : public Factorization {
 public:
  explicit Mumps(const CompressedRows& pattern) {
    for (int i = 0; i < pattern.rows(); ++i) rows_.insert(rows_.end(), pattern.start[i + 1] - pattern.start[i], i + 1);
    for (const int j : pattern.column) columns_.push_back(j + 1);
    check(run(Job::start));
    control(root_stays_whole) = 1;  // Or the count of negative pivots would leave it out.
    control(spare_workspace) = first_spare_workspace;
    instance_.n = pattern.rows();
    instance_.nnz = pattern.entries();
    instance_.irn = rows_.data();
    instance_.jcn = columns_.data();
  }

  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;
  ~Mumps() override { run(Job::end); }

  Inertia factorize(ConstVector entries, const PivotRules& rules) override {
    instance_.a = const_cast<double*>(entries.data());
    instance_.cntl[0] = std::min(threshold_margin * rules.threshold, strictest_threshold);
    int code = is_analysed_ ? 0 : run(Job::analyse);
    is_analysed_ = code >= 0;
    if (is_analysed_) code = run(Job::factorize);
    while (lacks_workspace(code) && control(spare_workspace) < most_spare_workspace) {
      control(spare_workspace) *= 2;
      code = run(Job::factorize);
    }
    is_factorized_ = code >= 0;
    if (is_singular(code)) return {.zero = 1};
    check(code);
    return {.negative = report(negative_pivots)};
  }

  void solve(Vector x) override {
    instance_.rhs = x.data();
    if (is_factorized_) check(run(Job::solve));
  }

  [[nodiscard]] Effort effort() const override {
    const double entries = report(factor_entries);  // Negative if in millions.
    return {entries < 0.0 ? -1e6 * entries : entries, instance_.rinfog[2]};
  }

 private:
  int& control(Control number) { return instance_.icntl[number - 1]; }
  [[nodiscard]] int report(Report number) const { return instance_.infog[number - 1]; }

  int run(Job job) {
    static std::mutex turns;  // MUMPS is not thread-safe, even across instances.
    const std::scoped_lock lock(turns);
    call(instance_, job);
    return report(error_code);
  }

  void check(int code) const {
    if (lacks_memory(code)) throw std::bad_alloc();
    if (code >= 0) return;
    throw FactorizationFailure(std::string("MUMPS failed") + (lacks_workspace(code) ? " for lack of workspace" : "") +
                               ", with INFOG(1) = " + std::to_string(code) +
                               " and INFOG(2) = " + std::to_string(report(error_detail)));
  }

  DMUMPS_STRUC_C instance_{};
  std::vector<int> rows_;  ///< One-based.
  std::vector<int> columns_;
  bool is_analysed_ = false;
  bool is_factorized_ = false;
};

}  // namespace

extern "C" SLCL_API Factorization* slcl_mumps_v1(const CompressedRows& pattern) { return new Mumps(pattern); }

}  // namespace slcl::mumps
