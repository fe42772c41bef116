#include "linalg/matrix_market.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <memory>
#include <system_error>

#include "slcl/options.hpp"

namespace slcl {
namespace {

bool write(std::FILE* file, const CompressedRows& lower_triangle, ConstVector entries) {
  const int size = lower_triangle.rows();
  std::fprintf(file, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %d %d\n", size, size,
               lower_triangle.entries());
  for (int i = 0; i < size; ++i) {
    for (int p = lower_triangle.start[i]; p < lower_triangle.start[i + 1]; ++p) {
      std::array<char, 32> number{};  // printf would follow the locale.
      std::to_chars(number.data(), &number.back(), entries[p]);
      std::fprintf(file, "%d %d %s\n", i + 1, lower_triangle.column[p] + 1, number.data());
    }
  }
  return std::fflush(file) == 0 && std::ferror(file) == 0;
}

}  // namespace

int save_in_folder(const std::string& folder, int last_number, const CompressedRows& lower_triangle,
                   ConstVector entries) {
  for (int number = last_number + 1;; ++number) {
    std::array<char, 32> name{};
    std::snprintf(name.data(), name.size(), "/kkt-%06d.mtx", number);
    const std::string path = folder + name.data();
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "wx"), std::fclose);
    if (file && write(file.get(), lower_triangle, entries)) return number;
    if (file || errno != EEXIST) throw Error("cannot write " + path + ": " + std::generic_category().message(errno));
  }
}

}  // namespace slcl
