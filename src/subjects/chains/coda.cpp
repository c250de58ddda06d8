#include "src/subjects/chains/coda.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "assay/error.hpp"
#include "src/input/text/characters.hpp"
#include "src/input/text/fields.hpp"
#include "src/input/text/lexer.hpp"
#include "src/subjects/chains/names.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// The name may hold blanks, so the numbers are taken from the end.
bool add_index_line(CodaIndex& index, std::string_view line) {
  const auto take_number = [&line]() -> std::uint64_t {
    const std::size_t blank = line.find_last_of(" \t");
    if (blank == std::string_view::npos) {
      return 0;
    }
    const std::string_view digits = line.substr(blank + 1);
    line = trimmed(line.substr(0, blank));
    return input::parse_unsigned(digits, 10).value_or(0);
  };
  const std::uint64_t last = take_number();
  const std::uint64_t first = take_number();
  if (line.size() > 2 && line.starts_with('"') && line.ends_with('"')) {
    line = line.substr(1, line.size() - 2);
  }
  if (first == 0 || last < first || line.starts_with('#') ||
      input::parse_field(line.substr(0, line.find_first_of(" \t,;")), false)) {
    return false;
  }
  index.parameters.emplace_back(line);
  index.lines.emplace_back(first, last);
  return true;
}

std::vector<std::size_t> chosen_in(const CodaIndex& index, const std::vector<std::string>& wanted) {
  std::set<std::size_t> chosen;
  for (const std::string& name : wanted.empty() ? std::vector<std::string>{"*"} : wanted) {
    const auto places = places_named(name, index.parameters, "--parameter", index.name);
    chosen.insert(places.begin(), places.end());
  }
  return {chosen.begin(), chosen.end()};
}

// Iterations and values in turn.
std::vector<double> read_pairs(input::Table& table, const CodaIndex& index, const Stop& stop) {
  const std::size_t expected =
      std::ranges::max(index.lines, {}, [](auto lines) { return lines.second; }).second;
  std::vector<double> pairs;
  for (std::size_t rows = 1; rows > 0 && pairs.size() / 2 <= expected;) {
    const std::size_t held = pairs.size();
    pairs.resize(held + (1 << 16));
    rows = table.read(std::span(pairs).subspan(held));
    pairs.resize(held + rows * table.headings.size());
    if (rows > 0 && table.headings.size() != 2) {
      throw Error(fmt::format(
          "{} has {} columns, but a chain of the CODA index {} has two: iteration and value",
          table.name, table.headings.size(), index.name));
    }
  }
  if (pairs.size() / 2 != expected && !stop.requested()) {
    throw Error(fmt::format("{} {} the {} lines that {} lists", table.name,
                            pairs.size() / 2 < expected
                                ? fmt::format("is cut off after {} of", grouped(pairs.size() / 2))
                                : "goes on beyond",
                            grouped(expected), index.name));
  }
  return pairs.size() / 2 == expected ? pairs : std::vector<double>{};
}

}  // namespace

std::optional<CodaIndex> read_coda_index(const std::string& path, const Stop& stop) {
  std::error_code failure;
  if (path == "-" || !std::filesystem::is_regular_file(path, failure)) {
    return std::nullopt;
  }
  auto bytes = std::make_unique<input::ByteReader>(path, stop);
  if (input::looks_packed(bytes->peek(16))) {
    bytes = std::move(input::unpack(std::move(bytes), "text")[0].bytes);
  }
  CodaIndex index{bytes->name(), {}, {}};
  if (!input::looks_like_text(bytes->peek(4096))) {
    return std::nullopt;
  }
  input::Lexer lines(std::move(bytes), input::Lexer::Content::table);
  while (const auto line = lines.next()) {
    if (trimmed(*line).empty()) {
      continue;
    }
    const bool added = add_index_line(index, trimmed(*line));
    if (index.lines.empty() || index.lines[0].first != 1) {
      return std::nullopt;
    }
    if (!added) {
      throw Error(fmt::format(
          "line {} of the CODA index {} should be a name, a first line and a last line, not {}",
          lines.number(), index.name, in_quotes(*line)));
    }
  }
  return index.lines.empty() ? std::nullopt : std::optional(index);
}

ChainSet read_coda_chain(std::unique_ptr<input::ByteReader> bytes, const CodaIndex& index,
                         const Reading& reading) {
  const auto table = input::read_table(std::move(bytes), {.input = "text", .expected_columns = 2});
  const std::vector<double> pairs = read_pairs(*table, index, reading.stop);
  const std::vector<std::size_t> chosen = chosen_in(index, reading.parameters);
  const auto span_of = [&](std::size_t parameter) {
    return index.lines[parameter].second - index.lines[parameter].first + 1;
  };
  const std::size_t length = pairs.empty() ? 0 : span_of(chosen[0]);
  ChainSet set{.format = "CODA", .precision = table->precision, .notes = table->notes};
  std::vector<double> rows;
  for (std::size_t column = 0; column < chosen.size(); ++column) {
    const std::string& name = index.parameters[chosen[column]];
    if (span_of(chosen[column]) != span_of(chosen[0])) {
      throw Error(fmt::format(
          "{} lists {} draws of {} but {} of {}; choose some of one length with --parameter",
          index.name, grouped(span_of(chosen[0])), in_quotes(index.parameters[chosen[0]]),
          grouped(span_of(chosen[column])), in_quotes(name)));
    }
    set.parameters.push_back(name);
  }
  rows.resize(length * chosen.size());
  for (std::size_t column = 0; column < chosen.size(); ++column) {
    for (std::size_t draw = 0; draw < length; ++draw) {
      const std::size_t line = index.lines[chosen[column]].first - 1 + draw;
      if (draw > 0 && !std::isgreater(pairs[2 * line], pairs[2 * line - 2])) {
        throw Error(fmt::format(
            "row {} of {}: iteration {} follows {} among the draws of {}; does {} belong to it?",
            line + 1, table->name, pairs[2 * line], pairs[2 * line - 2],
            in_quotes(set.parameters[column]), index.name));
      }
      rows[draw * chosen.size() + column] = pairs[2 * line + 1];
    }
  }
  if (table->unterminated) {
    set.warnings.push_back(unterminated_warning(*table));
  }
  auto store = std::make_shared<Store>(chosen.size());
  store->append(rows);
  set.chains = {{table->name, std::move(store), numbers_from(0, length),
                 std::make_shared<const std::vector<std::size_t>>(numbers_from(0, chosen.size()))}};
  return set;
}

}  // namespace assay::chains
