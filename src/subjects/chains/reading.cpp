#include "src/subjects/chains/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "assay/error.hpp"
#include "src/input/npy.hpp"
#include "src/input/text/characters.hpp"
#include "src/subjects/chains/coda.hpp"
#include "src/subjects/chains/columns.hpp"
#include "src/subjects/chains/headings.hpp"
#include "src/subjects/chains/stan.hpp"
#include "src/support/memory.hpp"
#include "src/support/text.hpp"
#include "src/support/workers.hpp"

namespace assay::chains {
namespace {

// Two gibibytes. A file has an end, but a pipe may not.
constexpr std::uint64_t most_streamed_values = 1 << 28;

// A value takes 8 bytes, and a draw of the parameter in hand about 180 more.
void require_room(std::uint64_t rows, std::size_t width, const std::string& name) {
  require_memory(static_cast<double>(rows) * (8 * static_cast<double>(width) + 180),
                 "the draws of " + name, "give --count or --parameter, or thin them");
}

std::shared_ptr<Store> read_rows(input::Table& table, std::size_t width, std::uint64_t most_rows) {
  auto store = std::make_shared<Store>(width);
  std::vector<double> rows(store->piece_rows() * width);
  for (bool more = true; more && store->rows() < most_rows;) {
    require_room(std::max(store->rows(), std::min(most_rows, table.known_rows.value_or(0))), width,
                 table.name);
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
  if (shape.size() == 2 && shape[0] < std::min<std::uint64_t>(100, shape[1])) {
    set.warnings.push_back(
        fmt::format("{} was read as {} draws of {} parameters. If its rows are chains, give --axes "
                    "chains,draws.",
                    table.name, grouped(shape[0]), grouped(shape[1])));
  }
}

// Whether the column rises in even whole steps throughout the chain. If it does so at first and
// then starts anew, the rows are not one chain.
bool counts_iterations(const Store& store, std::size_t column, const std::string& heading,
                       const Chain& chain) {
  constexpr std::size_t least_draws = 10;
  if (chain.rows.size() < least_draws) {
    return false;
  }
  const auto at = [&](std::size_t draw) { return store.at(chain.rows[draw], column); };
  const double step = at(1) - at(0);
  if (step < 1 || step != std::floor(step)) {
    return false;
  }
  std::size_t draw = 1;
  while (draw < chain.rows.size() && at(draw) - at(draw - 1) == step) {
    ++draw;
  }
  if (draw >= 2 * least_draws && draw < chain.rows.size() && at(draw) == at(0)) {
    throw Error(
        fmt::format("column {} of {} counts iterations, and starts anew in row {}; if it is a CODA "
                    "chain, give its index file too, and otherwise a header with a column 'chain'",
                    in_quotes(heading), chain.name, chain.rows[draw] + 1));
  }
  return draw == chain.rows.size();
}

// The columns of the parameters, once any that count iterations under another name are left out.
std::vector<std::size_t> without_counters(const Store& store, ChainSet& set, bool look) {
  std::vector<std::size_t> columns = numbers_from(0, set.parameters.size());
  for (std::size_t column = columns.size(); look && column-- > 0 && columns.size() > 1;) {
    if (std::ranges::all_of(set.chains, [&](const Chain& chain) {
          return counts_iterations(store, column, set.parameters[column], chain);
        })) {
      set.notes.push_back(fmt::format("Column {} counts iterations, and was left out.",
                                      in_quotes(set.parameters[column])));
      columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(column));
      set.parameters.erase(set.parameters.begin() + static_cast<std::ptrdiff_t>(column));
    }
  }
  return columns;
}

// Returns the only table, with the axes in their usual order if --axes was given.
std::unique_ptr<input::Table> open_table(std::vector<input::Member> members,
                                         const input::TableOptions& options,
                                         const Reading& reading) {
  std::vector<Axis> axes = reading.axes;
  if (axes.empty() && members.size() > 1) {
    axes = {Axis::draws};
  }
  const std::size_t arrays = members.size();
  auto table = axes.empty() ? input::read_member(std::move(members[0]), options)
                            : in_usual_order(std::move(members), axes, options);
  if (table->shape.size() > 3 || (reading.axes.empty() && arrays > 1 && table->shape[2] > arrays)) {
    throw Error(
        fmt::format("the axes of {} are in doubt; name the first ones, as in --axes chains,draws",
                    table->name));
  }
  if (options.raw_columns > 1 && (table->format == "text" || table->format.starts_with("npy"))) {
    throw Error(
        fmt::format("--columns is for raw values, but {} is {}", table->name, table->format));
  }
  return table;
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
  if (!reading.table.fallback && !reading.table.input.empty() && reading.table.input != "text") {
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

namespace {

ChainSet chains_in(const std::unique_ptr<input::Table>& table, bool streamed,
                   const Reading& reading) {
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
  if (reading.axes.empty() && table->format != "npz") {
    refuse_doubtful_axes(*table, *store);
  }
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
  const auto shared = std::make_shared<const std::vector<std::size_t>>(
      without_counters(*store, set, !stan && reading.parameters.empty()));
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
  if (!stan && reading.parameters.empty() && reading.axes.empty()) {
    part_by_headings(table->name, reading.claimed, set);
  }
  warn_of_axes(*table, set);
  return set;
}

}  // namespace

// The arrays of an npz file are parameters, and the other files of a zip file are chains.
ChainSet read_chains(std::unique_ptr<input::ByteReader> bytes, Reading reading) {
  const bool streamed = !bytes->size();
  input::ByteReader& reader = *bytes;
  input::TableOptions options = reading.table;
  std::vector<input::Member> members = input::unpack_tables(std::move(bytes), options);
  const bool arrays =
      std::ranges::all_of(members, [](const auto& one) { return one.name.ends_with(".npy"); });
  // A reference shares the chains' order of axes only if it has any to order.
  if (reading.table.fallback && !arrays && input::npy_axes(*members[0].bytes) < 3) {
    reading.axes.clear();
  }
  // The tables own the reader, which tells of a command's status at the end.
  std::vector<std::unique_ptr<input::Table>> tables;
  std::vector<ChainSet> sets;
  while (!members.empty()) {
    const auto end = arrays ? members.end() : members.begin() + 1;
    std::vector<input::Member> some(std::make_move_iterator(members.begin()),
                                    std::make_move_iterator(end));
    members.erase(members.begin(), end);
    sets.push_back(chains_in(tables.emplace_back(open_table(std::move(some), options, reading)),
                             streamed, reading));
  }
  reader.await_end();
  return sets.size() == 1 || sets.back().chains.empty() ? std::move(sets.back())
                                                        : join(std::move(sets));
}

ChainSet read_files(const std::vector<std::string>& paths, const Reading& reading,
                    unsigned threads) {
  refuse_repeats(paths);
  std::vector<std::string> files = paths;
  const std::optional<CodaIndex> index = take_coda_index(files, reading);
  if (index && !reading.table.fallback && reading.table.raw_columns > 1) {
    throw Error("--columns is for raw values, not for CODA files");
  }
  std::vector<ChainSet> inputs(files.size());
  Workers(threads).for_each(files.size(), [&](std::size_t file) {
    auto bytes = std::make_unique<input::ByteReader>(files[file], reading.stop);
    inputs[file] = index ? read_coda_chain(std::move(bytes), *index, reading)
                         : read_chains(std::move(bytes), reading);
  });
  const auto unread = [](const ChainSet& input) { return input.length() == 0; };
  return std::ranges::any_of(inputs, unread) ? ChainSet{} : join(std::move(inputs));
}

}  // namespace assay::chains
