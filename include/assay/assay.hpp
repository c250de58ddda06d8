// The whole public interface, but for the test assertions and the plug-ins' header.
//
//     std::mt19937_64 engine(42);
//     const assay::Result result = assay::test_generator(engine, {.battery = "quick"});
//     std::cout << result;
#pragma once

#include "assay/catalogue.hpp"
#include "assay/error.hpp"
#include "assay/estimators/bootstrap.hpp"
#include "assay/estimators/gradients.hpp"
#include "assay/estimators/importance.hpp"
#include "assay/estimators/monte_carlo.hpp"
#include "assay/estimators/point_sets.hpp"
#include "assay/generators/generator.hpp"
#include "assay/input/source.hpp"
#include "assay/reports/reports.hpp"
#include "assay/run/calibrate.hpp"
#include "assay/run/check.hpp"
#include "assay/run/gate.hpp"
#include "assay/run/test_chains.hpp"
#include "assay/run/test_estimator.hpp"
#include "assay/run/test_generator.hpp"
#include "assay/run/test_kernel.hpp"
#include "assay/run/test_process.hpp"
#include "assay/run/test_sampler.hpp"
#include "assay/samplers/kernels.hpp"
#include "assay/samplers/methods.hpp"
#include "assay/samplers/process.hpp"
#include "assay/samplers/sampler.hpp"
#include "assay/samplers/variates.hpp"
#include "assay/spectral.hpp"
