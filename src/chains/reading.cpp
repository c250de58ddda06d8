#include "src/chains/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "assay/error.hpp"
#include "src/chains/coda.hpp"
#include "src/chains/columns.hpp"
#include "src/chains/jobs.hpp"
#include "src/chains/stan.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// Two gibibytes. A file has an end, but a pipe may not.
constexpr std::uint64_t most_streamed_values = 1 << 28;

std::shared_ptr<Store> read_rows(input::Table& table, std::size_t width, std::uint64_t most_rows) {
  auto store = std::make_shared<Store>(width);
  std::vector<double> rows(store->piece_rows() * width);
  for (bool more = true; more && store->rows() < most_rows;) {
    const std::size_t wanted = std::min(store->piece_rows(), most_rows - store->rows());
    const std::size_t count = table.read(std::span(rows).first(wanted * width));
    store->append(std::span(rows).first(count * width));
    more = count == wanted;
  }
  return store;
}

// The axes are chains, draws and parameters.
std::vector<Chain> chains_by_shape(const input::Table& table, std::size_t rows) {
  std::vector<Chain> chains;
  const std::size_t length = table.shape[1];
  for (std::size_t first = 0; length > 0 && first + length <= rows; first += length) {
    chains.push_back({.name = fmt::format("chain {} of {}", chains.size() + 1, table.name),
                      .rows = numbers_from(first, first + length)});
  }
  return chains;
}

void warn_of_axes(const input::Table& table, ChainSet& set) {
  const std::vector<std::uint64_t>& shape = table.shape;
  if (shape.size() == 3 && shape[0] > shape[1]) {
    set.warnings.push_back(fmt::format(
        "{} was read as {} chains of {} draws. If its draws come first, as emcee's do, swap its "
        "first two axes.",
        table.name, grouped(shape[0]), grouped(shape[1])));
  } else if (shape.size() == 2 && shape[0] < std::min<std::uint64_t>(100, shape[1])) {
    set.warnings.push_back(fmt::format(
        "{} was read as {} draws of {} parameters. If its rows are chains, add a last axis of "
        "length 1.",
        table.name, grouped(shape[0]), grouped(shape[1])));
  }
}

// Without a header, a first column that rises in even whole steps counts iterations. If it then
// starts anew, the rows are not one chain.
void drop_iteration_numbers(const input::Table& table, const Store& store, ChainSet& set,
                            std::vector<std::size_t>& columns) {
  constexpr std::size_t least_rows = 10;
  if (columns.size() < 2 || store.rows() < least_rows) {
    return;
  }
  const double step = store.at(1, 0) - store.at(0, 0);
  std::size_t row = 1;
  while (row < store.rows() && store.at(row, 0) - store.at(row - 1, 0) == step) {
    ++row;
  }
  if (row < least_rows || step < 1 || step != std::floor(step)) {
    return;
  }
  if (row == store.rows()) {
    columns.erase(columns.begin());
    set.parameters.erase(set.parameters.begin());
    set.notes.emplace_back("The first column was read as the iterations' numbers.");
  } else if (store.at(row, 0) == store.at(0, 0)) {
    throw Error(fmt::format(
        "the first column of {} counts iterations, and starts anew in row {}; if it is a CODA "
        "chain, give its index file too, and otherwise a header with a column 'chain'",
        table.name, row + 1));
  }
}

void refuse_repeats(const std::vector<std::string>& paths) {
  std::map<std::filesystem::path, std::string> seen;
  for (const std::string& path : paths) {
    std::error_code failure;
    const auto real = std::filesystem::canonical(path, failure);
    if (const auto [old, fresh] = seen.emplace(failure ? std::filesystem::path(path) : real, path);
        !fresh) {
      throw Error(old->second == path ? fmt::format("{} is given twice", in_quotes(path))
                                      : fmt::format("{} and {} are the same file",
                                                    in_quotes(old->second), in_quotes(path)));
    }
  }
}

// Takes the index out of the paths.
std::optional<CodaIndex> take_coda_index(std::vector<std::string>& paths, const Reading& reading) {
  std::optional<CodaIndex> index;
  if (!reading.table.input.empty() && reading.table.input != "text") {
    return index;
  }
  std::erase_if(paths, [&](const std::string& path) {
    std::optional<CodaIndex> found = read_coda_index(path, reading.stop);
    if (found && index &&
        (found->parameters != index->parameters || found->lines != index->lines)) {
      throw Error(fmt::format("the CODA indices {} and {} differ", index->name, found->name));
    }
    if (found) {
      index = found;
    }
    return found.has_value();
  });
  if (index && paths.empty()) {
    throw Error(fmt::format("{} is a CODA index and holds no draws; give its chain files too",
                            index->name));
  }
  return index;
}

}  // namespace

std::string unterminated_warning(const input::Table& table) {
  return fmt::format("The last line of {} has no end, so its last number may be cut short.",
                     table.name);
}

ChainSet read_chains(std::unique_ptr<input::ByteReader> bytes, const Reading& reading) {
  const bool streamed = !bytes->size();
  const auto table = input::read_table(std::move(bytes), reading.table);
  if (table->shape.size() > 3) {
    throw Error(fmt::format(
        "{} has {} axes; it may have draws, draws and parameters, or chains, draws and parameters",
        table->name, table->shape.size()));
  }
  if (reading.table.raw_columns > 1 && (table->format == "text" || !table->shape.empty())) {
    throw Error(
        fmt::format("--columns is for raw values, but {} is {}", table->name, table->format));
  }
  const ColumnRoles roles = assign_roles(*table, reading.parameters);
  const bool stan = is_stan_file(*table);
  const std::size_t width = roles.stored.size();
  // A table of several chains, or with warm-up of unknown length, cannot be cut short.
  const bool whole = stan || roles.chain || table->shape.size() == 3;
  const std::uint64_t room = streamed ? most_streamed_values / (width + 1) : UINT64_MAX;
  const std::uint64_t wanted = reading.most_rows.value_or(
      streamed && table->shape.empty() ? reading.most_streamed_rows : room);
  table->select(roles.stored);
  const std::shared_ptr store = read_rows(*table, width, whole ? room : std::min(wanted, room));
  if (whole && store->rows() == room) {
    throw Error(fmt::format("{} has not ended after {} rows; save a part of it as a file",
                            table->name, grouped(room)));
  }

  ChainSet set{.parameters = roles.parameters,
               .chains = table->shape.size() == 3 ? chains_by_shape(*table, store->rows())
                                                  : chains_by_columns(*table, roles, *store),
               .format = table->format,
               .precision = table->precision,
               .notes = table->notes};
  std::erase_if(set.notes,
                [](const std::string& note) { return note.find("as the header:") != note.npos; });
  if (set.chains.empty() && reading.stop.requested()) {
    return set;
  }
  if (set.chains.empty()) {
    throw Error(fmt::format("{} holds no draws", table->name));
  }
  std::vector<std::size_t> columns = numbers_from(0, set.parameters.size());
  if (table->format == "text" && !table->has_header) {
    drop_iteration_numbers(*table, *store, set, columns);
  }
  const auto shared = std::make_shared<const std::vector<std::size_t>>(std::move(columns));
  for (Chain& chain : set.chains) {
    chain.store = store;
    chain.columns = shared;
    chain.sampler = roles.sampler;
  }
  if (stan) {
    apply_stan_comments(*table, set);
  }
  if (table->unterminated) {
    set.warnings.push_back(unterminated_warning(*table));
  }
  if (!whole && store->rows() == std::min(wanted, room) && wanted != reading.most_rows) {
    set.notes.push_back(fmt::format("Only the first {} rows of {} were read; --count reads more.",
                                    grouped(store->rows()), table->name));
  }
  warn_of_axes(*table, set);
  return set;
}

ChainSet read_files(const std::vector<std::string>& paths, const Reading& reading,
                    unsigned threads) {
  refuse_repeats(paths);
  std::vector<std::string> files = paths;
  const std::optional<CodaIndex> index = take_coda_index(files, reading);
  if (index && reading.table.raw_columns > 1) {
    throw Error("--columns is for raw values, not for CODA files");
  }
  std::vector<ChainSet> inputs(files.size());
  for_each_job(files.size(), threads, [&](std::size_t file) {
    auto bytes = std::make_unique<input::ByteReader>(files[file], reading.stop);
    inputs[file] = index ? read_coda_chain(std::move(bytes), *index, reading)
                         : read_chains(std::move(bytes), reading);
  });
  const auto unread = [](const ChainSet& input) { return input.length() == 0; };
  return std::ranges::any_of(inputs, unread) ? ChainSet{} : join(std::move(inputs));
}

}  // namespace assay::chains
