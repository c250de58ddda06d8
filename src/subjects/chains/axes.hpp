// Arrays whose axes are chains, draws and parameters in any order.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/subjects/chains/store.hpp"

namespace assay::chains {

enum class Axis : std::uint8_t { chains, draws, parameters };

/// From such as "draws,chains,parameters". Throws an Error.
std::vector<Axis> parse_axes(std::string_view text);

/// One table of chains by draws by parameters, from arrays with these axes. Any further axes are of
/// parameters. Several arrays are named for their files, and must agree in chains and draws.
std::unique_ptr<input::Table> in_usual_order(std::vector<input::Member> arrays,
                                             const std::vector<Axis>& axes,
                                             const input::TableOptions& options);

/// Throws an Error that names --axes if the array's shape or its values suggest another order than
/// the usual one.
void refuse_doubtful_axes(const input::Table& table, const Store& store);

}  // namespace assay::chains
