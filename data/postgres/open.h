#pragma once

#include <memory>

#include "base/address.h"
#include "data/connection.h"

namespace delprop::data {

/// Returns a connection that logs in at its first query. libpq takes what the address leaves out from its
/// environment variables and files.
std::shared_ptr<Connection> open_postgres(const Address& address);

}  // namespace delprop::data
