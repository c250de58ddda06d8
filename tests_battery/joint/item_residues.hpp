// The remainders of the items in a uniform subset.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tests_battery/joint/tallies.hpp"
#include "tests_battery/sampler/residues.hpp"

namespace assay::joint {

class ItemResidues {
 public:
  /// `unit` is plural, as "chosen items".
  ItemResidues(std::uint64_t n, std::string unit);

  /// Distinct items, of which every set is as likely as any other.
  void add(Items items);
  void look(const Look& look);

 private:
  void flush();

  std::string unit_;
  std::unique_ptr<uniforms::Partition> partition_;
  std::unique_ptr<sampler::ResidueTest> test_;
  std::vector<std::int64_t> held_;
};

}  // namespace assay::joint
