#pragma once

#include "data/delimited/layout.h"
#include "data/input_options.h"
#include "data/source.h"

namespace delprop::data {

/// Derives the hints from the options and from the ending of the file's name.
LayoutHints hints_from(const InputOptions& options, const std::filesystem::path& file);

/// Opens a text file, which messages call `name`, and detects its layout. What was assumed goes into
/// `notices`.
std::shared_ptr<Source> open_delimited(const std::filesystem::path& file, const std::string& name,
                                       const LayoutHints& hints, const std::optional<std::string>& encoding,
                                       std::vector<Notice>& notices);

}  // namespace delprop::data
