// A server's address: SCHEME://USER:PASSWORD@HOST:PORT/PATH?KEY=VALUE&...
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// The parts of an address, percent-decoded. A password may hold any character unescaped, so that no piece of
/// a password is mistaken for another part and then shown.
struct Address {
  std::string scheme;  ///< In lower case.
  std::string user;
  std::string host;  ///< The host, with its port if one is given.
  std::vector<std::string> path;
  std::map<std::string, std::string> options;  ///< Keys in lower case.
  std::map<std::string, std::string> secrets;  ///< The "password", and other options that must not be shown.
  std::string shown;                           ///< The address as written, without the secrets.

  /// Splits an address into its parts. Returns nothing if the text does not start with SCHEME://.
  static std::optional<Address> parse(std::string_view text);
};

/// Whether the text starts with SCHEME://.
bool is_address(std::string_view text);
/// Whether the text seems to name a server in a form that delprop does not take, such as JDBC's.
bool is_foreign_address(std::string_view text);

/// Removes the password and other secrets from any text that names a database, so that the text can be shown
/// or saved.
std::string without_password(std::string_view text);

}  // namespace delprop
