// Whether the first row and the first column of a table of weights are labels.
#pragma once

#include "readers/tables/sheet.hpp"

namespace assortsim::io {

struct WeightLabels {
  bool above;
  bool beside;
};

/// The rows are equally wide. Throws InputError where they could mean two things, or labels belie the layout.
WeightLabels find_weight_labels(const Source& source, const std::vector<SampleRow>& rows);

}  // namespace assortsim::io
