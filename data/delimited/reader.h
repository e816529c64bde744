#pragma once

#include <vector>

#include "base/control.h"
#include "data/delimited/layout.h"
#include "data/store/batch.h"

namespace delprop::data {

/// Thrown for a cell that is not valid UTF-8, although the top of the file was.
class EncodingFault : public Fault {
 public:
  using Fault::Fault;
};

inline constexpr std::size_t kBlockBytes = 256 << 10;

/// Reads the fields of every row, on several threads. The result does not depend on `block_bytes`.
SourceColumns read_delimited(const InputFile& file, const Layout& layout,
                             const std::vector<ScanField>& fields, Dictionary& dictionary,
                             std::vector<Notice>& notices, const Control& control,
                             std::size_t block_bytes = kBlockBytes);

}  // namespace delprop::data
