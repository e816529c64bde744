#pragma once

#include "data/delimited/layout.h"
#include "data/input_options.h"
#include "data/source.h"

namespace delprop::data {

/// What the options and the ending of the file's name say of its layout.
LayoutHints hints_from(const InputOptions& options, const std::filesystem::path& file);

/// Reads the top of the file, which messages call `name`. What was assumed goes into `notices`.
std::shared_ptr<Source> open_delimited(const std::filesystem::path& file, const std::string& name,
                                       const LayoutHints& hints, const std::optional<std::string>& encoding,
                                       std::vector<Notice>& notices);

}  // namespace delprop::data
