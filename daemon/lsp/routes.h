// What the server offers, and which function answers each request about a document.
#pragma once

#include <string_view>

#include "daemon/lsp/features/features.h"

namespace delprop::lsp {

using Feature = Json (*)(DocumentRequest&);

/// The handler of a request on a document, or null for any other method.
Feature feature_for(std::string_view method);
/// Whether the server answers this method for this document. A SQL document gets only what the user's other
/// SQL tools cannot give.
bool is_offered(std::string_view method, const OpenDocument& open);

Json server_capabilities(const ClientCapabilities& client);

}  // namespace delprop::lsp
