#pragma once

#include <memory>

#include "base/address.h"
#include "data/connection.h"

namespace delprop::data {

/// What the address leaves out, libpq takes from its environment and files. It connects at the first query.
std::shared_ptr<Connection> open_postgres(const Address& address);

}  // namespace delprop::data
