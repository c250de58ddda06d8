// Sound processes at the limits of doubles.
#include <fmt/format.h>
#include <cmath>
#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("a process at the limits of doubles passes, or its parameter is refused") {
  for (const char* words :
       {"'brownian_motion(mu=1,sigma=1e-6)' --horizon 100", "'sde(drift=0,diffusion=x^2)'",
        "'jump_process(rates=[[0,1e9],[1,0]])' --horizon 10000 --count 100",
        "'bridge_maximum(end=1e4)'"}) {
    const Finished run = shell(fmt::format("assay process {}", words));
    INFO(run.output);
    CHECK(run.status == 0);
  }
  CHECK_THAT(shell("assay process 'bridge_maximum(end=1e6)'").errors, has("at most 1e4"));
}

TEST_CASE("event times on a coarse clock of doubles pass, and a wrong rate fails") {
  const Folder folder;
  Generator generator("pcg64");
  std::string times;
  double sum = 0;
  for (int event = 0; event < 200'000; ++event) {
    sum -= 1e-4 * std::log(1 - generator.uniform());
    times += fmt::format("{}\n", 1.7e9 + sum);
  }
  folder.write("times", times);
  CHECK(shell(folder, "assay process times --law 'poisson_process(rate=1e4)'").status == 0);
  CHECK(shell(folder, "assay process times --law 'poisson_process(rate=1.1e4)'").status == 1);
}

TEST_CASE("a large drift or a coarse clock hides no gross defect") {
  CHECK(shell("assay process 'brownian_motion(mu=1,sigma=2e-6)' --horizon 100 --law "
              "'brownian_motion(mu=1,sigma=1e-6)'")
            .status == 1);
  CHECK(shell("assay process 'jump_process(rates=[[0,2e9],[1,0]])' --horizon 10000 --count 4 --law "
              "'jump_process(rates=[[0,1e9],[1,0]])'")
            .status == 1);
}

}  // namespace assay::testing
