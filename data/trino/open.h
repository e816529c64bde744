#pragma once

#include <memory>

#include "base/address.h"
#include "data/connection.h"

namespace delprop::data {

/// trino://USER@HOST:PORT/CATALOG/SCHEMA. It connects at the first query.
std::shared_ptr<Connection> open_trino(const Address& address);

}  // namespace delprop::data
