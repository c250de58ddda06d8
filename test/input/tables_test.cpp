#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "src/input/tables/table.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using Numbers = std::vector<double>;

std::unique_ptr<input::Table> table_of(std::string_view contents,
                                       const input::TableOptions& options) {
  const Folder folder;
  return input::read_table(std::make_unique<input::ByteReader>(folder.write("t", contents), Stop{}),
                           options);
}

Numbers numbers_in(std::string_view contents, const char* column = nullptr,
                   const input::TableOptions& options = {.expected_columns = 1}) {
  const auto table = table_of(contents, options);
  if (column != nullptr) {
    table->select({table->column(column)});
  }
  Numbers values(600);
  values.resize(table->read(values) * (column != nullptr ? 1 : table->headings.size()));
  return values;
}

std::string table_error(std::string_view contents, const char* column = nullptr) {
  return error_of([&] { numbers_in(contents, column); });
}

std::string npy_of(std::string_view header, const Numbers& values) {
  return std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(header.size()) + '\0' +
         std::string(header) +
         std::string(reinterpret_cast<const char*>(values.data()), 8 * values.size());
}

}  // namespace

TEST_CASE("a column reads alike however it was saved") {
  const Numbers clean{0.5, -1.25, 300, 0.004};
  for (const char* text :
       {"0.5\n-1.25\n300\n0.004", "x\r\n0.5\r\n-1.25\r\n3e2\r\n4E-3\r\n",
        "\xef\xbb\xbfMy draws, 2026\n\nx\n.5\n\n-1.25\n+300\n 0.004 \n\n",
        "\"\",\"x\"\n\"1\",0.5\n\"2\",-1.25\n\"3\",300\n\"4\",0.004\n",
        "\"x\"\n\"1\" 0.5\n\"2\" -1.25\n\"3\" 300\n\"4\" 0.004\n",
        ",0\n0,0.5\n1,-1.25\n2,300.0\n3,0.004\n", "1\t0.5\n2\t-1.25\n3\t300\n4\t0.004\n",
        "\"\";\"x\"\n\"1\";0,5\n\"2\";-1,25\n\"3\";300\n\"4\";0,004\n", "0,5\n-1,25\n300\n0,004\n",
        "# made by hand\n0.5,\n-1.25,\n300,\n0.004,\n", "0.5, -1.25, 300, 0.004\n",
        "0.5\n\u22121.25\n3D2\n0.004\n"}) {
    INFO(text);
    CHECK(numbers_in(text) == clean);
  }
  CHECK(numbers_in(std::string("\xff\xfe"
                               "1\0.\0"
                               "5\0\r\0\n\0"
                               "2\0",
                               14)) == Numbers{1.5, 2});
}

TEST_CASE("a column is chosen by name or number, and others may hold text") {
  const char* text = "Results;;\nid;\"a;b\";y\nu;1,5;7\nv;2,5;8\nw;3,5;9\n";
  CHECK(numbers_in(text, "a;b") == Numbers{1.5, 2.5, 3.5});
  CHECK(numbers_in(text, "3") == Numbers{7, 8, 9});
  CHECK_THAT(table_error(text, "Y2"), has("no column 'Y2'") && has("'id', 'a;b', 'y'"));
  CHECK_THAT(table_error(",a,b\n0,1,2\n1,3,4\n", "2"), has("could mean two things"));
}

TEST_CASE("no row of a table is dropped in silence") {
  CHECK_THAT(table_error("x\n1\n2\nNA\n4\n"), has("line 4") && has("missing"));
  CHECK_THAT(table_error("NA\n1\n2\n3\n"), has("line 1") && has("missing"));
  CHECK_THAT(table_error("1\n2\n3.4.5\n4\n"), has("line 3") && has("not a number"));
  CHECK_THAT(table_error("a,b\n1,2\n3,\n5,6\n7,8\n", "b"), has("line 3") && has("missing"));
  CHECK_THAT(table_error("a,b\n1.5,2\n3.5,4\n5.5,6\n7", "a"), has("line 5") && has("cut off"));
  CHECK_THAT(table_error("x\n\"1,234\"\n\"12,500\"\n900\n"), has("thousands"));
  CHECK_THAT(table_error("id,x\n1,about 0.5\n2,0.7\n3,0.9\n", "x"),
             has("line 2") && has("not a number"));
  CHECK_THAT(table_error("x\nabout 0.5\n0.7\n0.9\n0.1\n"), has("line 2") && has("not a number"));
  CHECK_THAT(table_error("id,x\n1,0.5\n2,0.7\n3,0.9\nTotal,2.1\n", "x"), has("looks like a total"));
  CHECK(numbers_in("x,label\n0.5,ab,\n0.7,cd,\n0.9,ef,\n", "x") == Numbers{0.5, 0.7, 0.9});
  const auto table = table_of("Title\nx\n1\n\n2\n", {});
  Numbers values(9);
  CHECK(table->read(values) == 2);
  CHECK_THAT(fmt::to_string(fmt::join(table->notes, " ")),
             has("title") && has("header") && has("Blank rows"));
}

TEST_CASE("a first value is not taken for a header") {
  const std::string rest = "0.5\n0.7\n0.9\n0.1\n0.3\n0.2\n";
  CHECK(numbers_in("0\n" + rest).size() == 6);
  CHECK(numbers_in("x\n0\n" + rest).size() == 7);
  CHECK(numbers_in("0\n" + rest, nullptr, {.round_start = true}).size() == 7);
  CHECK(numbers_in("0\n1.0\n" + rest, nullptr, {.round_start = true}).size() == 7);
  CHECK(numbers_in("Title\n\"\"\nx\n" + rest).size() == 6);
  CHECK(numbers_in("-1.#INF\n" + rest).at(0) == -HUGE_VAL);
  CHECK(std::isnan(numbers_in("-1.#IND00\n" + rest).at(0)));
  CHECK_THAT(table_error("x\nabout 7\n1\n2\n3\n"), has("line 2") && has("not a number"));
  CHECK_THAT(table_error("t,x\n,0\n1,2\n2,3\n3,4\n"), has("line 2") && has("missing"));
}

TEST_CASE("printed lists are read without their brackets") {
  for (const char* text :
       {"[0.5, -1.5, 2.5, 3.5]\n", "[ 0.5 -1.5\n  2.5  3.5]\n", "[1]  0.5 -1.5\n[3]  2.5  3.5\n",
        "[[0.5, -1.5],\n [2.5, 3.5]]\n", "[0.5, -1.5]\n[2.5, 3.5]\n"}) {
    INFO(text);
    CHECK(numbers_in(text, nullptr, {.flat = true}) == Numbers{0.5, -1.5, 2.5, 3.5});
  }
}

TEST_CASE("integers in a table stay exact, and other values are marked") {
  Numbers values(4);
  std::vector<std::int64_t> integers(4);
  table_of("9007199254740993\n1e+05\n2.5\nnan\n", {})->read(values, integers);
  CHECK(integers == std::vector<std::int64_t>{9007199254740993, 100000, input::not_an_integer,
                                              input::not_an_integer});
  CHECK(std::isnan(values[3]));
}

TEST_CASE("an npy table is read in either order, and refused if it is cut off") {
  const Numbers values{1, 2, 3, 4, 5, 6};
  const auto header = [](const char* fortran) {
    return fmt::format("{{'descr': '<f8', 'fortran_order': {}, 'shape': (3, 2), }}\n", fortran);
  };
  CHECK(numbers_in(npy_of(header("False"), values), "2") == Numbers{2, 4, 6});
  CHECK(numbers_in(npy_of(header("True"), values), "2") == Numbers{4, 5, 6});
  CHECK_THAT(table_error(npy_of(header("False"), {1, 2, 3, 4})), has("announces 6"));
  const Numbers tenths(16, 0.3);
  CHECK(numbers_in(std::string(reinterpret_cast<const char*>(tenths.data()), 128)) == tenths);
  CHECK_THAT(table_error(std::string(20, '\x01')), has("cut off"));
  CHECK_THAT(table_error(std::string("\x1f\x8b\x08\0\0\0\0\0", 8)), has("cut off"));
}

}  // namespace assay::testing
