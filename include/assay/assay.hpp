// The whole public interface.
//
//     std::mt19937_64 engine(42);
//     const assay::Result result = assay::test_generator(engine, {.battery = "quick"});
//     std::cout << result;
#pragma once

#include "assay/catalogue.hpp"
#include "assay/error.hpp"
#include "assay/generators/generator.hpp"
#include "assay/input/source.hpp"
#include "assay/reports/reports.hpp"
#include "assay/run/calibrate.hpp"
#include "assay/run/check.hpp"
#include "assay/run/test_generator.hpp"
#include "assay/spectral.hpp"
