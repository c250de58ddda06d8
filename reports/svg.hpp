// A plot as a picture.
#pragma once

#include <string>
#include <string_view>

#include "assay/run/plot.hpp"

namespace assay::reports {

/// How a file of `svg_file` starts.
inline constexpr std::string_view svg_file_start =
    R"(<svg xmlns="http://www.w3.org/2000/svg" class="assay-plot")";

/// An element for a page that has the `plot_style`. Its size is bounded, whatever the plot holds.
std::string svg_element(const Plot& plot);

/// A whole file, with the style and a background of its own.
std::string svg_file(const Plot& plot);

/// The colours, for light, dark and print, and the look of each mark.
std::string_view plot_style();

}  // namespace assay::reports
