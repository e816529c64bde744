#include "data/link/open.h"

#include "base/address.h"
#include "data/sqlite/connection.h"
#include "data/text/input_file.h"

namespace delprop::data {

std::shared_ptr<Connection> open_database(const std::string& location, const std::filesystem::path& base,
                                          const Control& control) {
  control.throw_if_stopped();
  if (is_address(location)) throw Fault("no kind of database has the address " + without_password(location));
  const std::filesystem::path path = tidied(base / location);
  return open_sqlite(path, path);
}

bool is_table_file(const std::filesystem::path& /*file*/) {
  return false;
}

std::filesystem::path tidied(const std::filesystem::path& path) {
  const std::filesystem::path normal = path.lexically_normal();
  return FileStamp::of(normal) == FileStamp::of(path) ? normal : path;
}

}  // namespace delprop::data
