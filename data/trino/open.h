#pragma once

#include <memory>

#include "base/address.h"
#include "data/connection.h"

namespace delprop::data {

/// Returns a connection to trino://USER@HOST:PORT/CATALOG/SCHEMA, which logs in at its first query.
std::shared_ptr<Connection> open_trino(const Address& address);

}  // namespace delprop::data
