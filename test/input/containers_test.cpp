// Compressed files, JSON, npy headers, and formats that are refused by name.
#include <fmt/format.h>
#include "assay/reports/reports.hpp"
#include "src/input/tables/table.hpp"
#include "test/shell.hpp"

namespace assay::testing {
namespace {

using namespace std::string_literals;
using Column = std::vector<double>;

Column column_in(const std::string& contents, const char* name = "1") {
  const Folder folder;
  const auto table = input::read_table(
      std::make_unique<input::ByteReader>(folder.write("t", contents), Stop{}), {});
  table->select({table->column(name)});
  Column values(100);
  values.resize(table->read(values));
  return values;
}

std::string array_file(const std::string& header, const std::string& data) {
  return "\x93NUMPY\x01\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

}  // namespace

TEST_CASE("compressed data gives the result of the plain data") {
  const Folder folder;
  const Finished run = shell(folder, R"(
      assay emit normal --count 5000 --text >x; assay emit pcg64 --bytes 64KiB >w
      (head -n 2000 x | gzip; tail -n 3000 x | gzip) >x.gz; gzip -k w
      assay sampler x --law normal --report x.json; assay sampler - --law normal --report xgz.json <x.gz
      assay generator w --report w.json; assay generator w.gz --report wgz.json
      assay generator w.gz --input u8 --report raw.json)");
  const auto saved = [&](const char* name) { return read_result(folder.path(name)); };
  CHECK(saved("x.json").results == saved("xgz.json").results);
  CHECK(saved("w.json").results == saved("wgz.json").results);
  CHECK(saved("raw.json").count == folder.read("w.gz").size());
  CHECK(column_in("\x28\xb5\x2f\xfd\x04\x58\x49\0\0"s + "0.25\n0.5\n" + "\xdf\xde\x0b\x1d") ==
        Column{0.25, 0.5});
}

TEST_CASE("a damaged archive is an error") {
  const Folder folder;
  shell(folder, "seq 50 | gzip >x.gz");
  std::string packed = folder.read("x.gz");
  CHECK(column_in(packed).size() == 50);
  CHECK_THAT(error_of([&] { column_in(packed.substr(0, packed.size() - 3)); }), has("cut off"));
  packed[packed.size() - 6] ^= 1;  // In the checksum.
  CHECK_THAT(error_of([&] { column_in(packed); }), has("damaged"));
}

TEST_CASE("JSON holds columns in each of the usual ways") {
  for (const char* text :
       {R"({"a": [9, 8], "x": [0.5, -2e3]})", R"([{"x": 0.5, "a": 9}, {"a": 8, "x": -2e3}])",
        "{\"x\": 0.5}\n{\"x\": -2e3}\n", R"([{"x": [0.5]}, {"x": [-2e3]}])"}) {
    INFO(text);
    CHECK(column_in(text, "x") == Column{0.5, -2000});
  }
  CHECK(column_in("[\n  0.5,\n  -2e3\n]") == Column{0.5, -2000});
  CHECK(error_of([] { column_in(R"({"x": [1, 2)", "x"); }) != "no error");
}

// In half floats, 0x3c00 is 1, 0xc100 is -2.5 and 0x0001 is 2^-24.
TEST_CASE("an npy header may have any order, byte order and fields") {
  CHECK(column_in(array_file("{'shape': (3,), 'descr': '>f2', 'fortran_order': False}",
                             "\x3c\0\xc1\0\0\x01"s)) == Column{1, -2.5, 0x1p-24});
  CHECK(column_in(array_file("{'descr': '|i1', 'shape': (2, 2), 'fortran_order': True}",
                             "\x01\xfe\x03\x04")) == Column{1, -2});
  CHECK(column_in(
            array_file(
                "{'descr': [('u', '<u1'), ('x', '>i2')], 'fortran_order': False, 'shape': (2,)}",
                "\x07\x01\0\x07\xff\xff"s),
            "x") == Column{256, -1});
}

TEST_CASE("other programs' formats are refused by name") {
  const std::string rest(600, '\xa7');
  for (const auto& [start, name] : std::vector<std::pair<std::string, std::string>>{
           {"\x80\x04\x95\x10\x02\0\0\0\0\0\0"s, "pickle"},
           {"SQLite format 3\0"s, "SQLite"},
           {"\x89HDF\r\n\x1a\n", "NetCDF"},
           {"X\n\0\0\0\x03\0\x04"s, "RDS"},
           {"ARROW1\0\0"s, "Arrow"},
           {std::string(257, '\0') + "ustar", "tar"}}) {
    const std::string contents = start + rest;
    CHECK_THAT(error_of([&] { column_in(contents); }), has(name));
  }
  CHECK_THAT(error_of([&] { column_in("\x58\x02\0\0"s + rest + "\x58\x02\0\0"s); }),
             has("Fortran"));
}

}  // namespace assay::testing
