// The pieces that several JSON results share.
#pragma once

#include "analysis/classify/classify.h"
#include "daemon/report/json_writer.h"
#include "engine/result.h"

namespace delprop {

/// Opens a result's object, with its "format_version".
void begin_result(JsonWriter& json);
void write_tree(JsonWriter& json, const Query& query, const TreeNode& node);
/// Writes the field "side_effects", unless there are none.
void write_side_effects(JsonWriter& json, const std::vector<SideEffect>& effects);
void write_message(JsonWriter& json, const Message& message);

}  // namespace delprop
