#include "tests_battery/joint/item_residues.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {

const judge::Test residues_test{
    "residues", "Counts or items favour some remainders, such as the even ones.",
    "Remainders by 2, 3, 4, 5, 8 and 16, overall and in each sixteenth of the range, by the "
    "binomial law of the worst times their number. It takes a multinomial's wide counts, a "
    "subset's items, and the first and last quarter of a permutation of more than 512."};

namespace {

laws::Law uniform_item(std::uint64_t n) {
  const auto last = static_cast<std::int64_t>(n - 1);
  return laws::integer_law("an item", 0, last, [last](std::int64_t item) {
    const auto size = static_cast<double>(last + 1);
    return laws::Split{static_cast<double>(item + 1) / size,
                       static_cast<double>(last - item) / size};
  });
}

}  // namespace

ItemResidues::ItemResidues(std::uint64_t n, std::string unit)
    : unit_(std::move(unit)),
      partition_(std::make_unique<uniforms::Partition>(uniform_item(n), precision::Resolution{})),
      test_(sampler::make_residue_test(*partition_)) {}

void ItemResidues::add(Items items) {
  for (const std::uint64_t item : test_ ? items : Items()) {
    held_.push_back(static_cast<std::int64_t>(item));
    if (held_.size() == 4096) {
      flush();
    }
  }
}

void ItemResidues::look(const Look& look) {
  if (!test_) {
    return;
  }
  flush();
  const std::size_t first = look.outcomes.size();
  test_->look_at(residues_test, unit_, look.start, look.outcomes);
  for (Outcome& outcome : std::span(look.outcomes).subspan(first)) {
    outcome.parameters.push_back({"of", unit_});
  }
}

void ItemResidues::flush() {
  test_->add_integers(held_);
  held_.clear();
}

}  // namespace assay::joint
