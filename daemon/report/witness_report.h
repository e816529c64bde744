#pragma once

#include <iosfwd>

#include "daemon/report/text.h"
#include "engine/witness.h"

namespace delprop {

void write_witness_text(std::ostream& out, const WitnessResult& result, const TextStyle& style);
void write_witness_json(std::ostream& out, const WitnessResult& result);

}  // namespace delprop
