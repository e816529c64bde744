// Converts between a query's `delprop:` comments and the fields of a command.
#pragma once

#include <vector>

#include "analysis/document.h"
#include "daemon/lsp/workspace/protocol.h"

namespace delprop::lsp {

/// The query's question as JSON, with only the fields that its comments give.
Json question_json(const QueryEntry& entry);
/// The edits that make the query's comments pose exactly the question in the argument's fields. Throws
/// rpc::Error if a field is malformed.
std::vector<TextEdit> write_question(const Document& document, const QueryEntry& entry, const Json& argument);

}  // namespace delprop::lsp
