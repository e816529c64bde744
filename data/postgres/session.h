#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "base/address.h"
#include "data/connection.h"

struct pg_conn;
struct pg_result;

namespace delprop::data {

struct PostgresError : std::runtime_error {
  PostgresError(const std::string& message, std::string state)
      : std::runtime_error(message), state(std::move(state)) {}
  std::string state;  ///< The SQLSTATE; empty if the server gave none.
};

/// A connection to PostgreSQL through libpq. Every wait watches the stop token. Throws PostgresError or
/// Stopped.
class PostgresSession {
 public:
  PostgresSession(const Address& address, const std::stop_token& stop);

  /// Runs one statement, and streams its rows to `on_row`. If reading ends early, for any cause, the
  /// statement is cancelled on the server.
  void query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop);
  /// Runs statements of delprop's own, in one round trip.
  void execute(const std::string& statements, const std::stop_token& stop);

  /// Whether the connection still stands.
  bool is_open() const;
  bool is_transaction_aborted() const;

 private:
  using Result = std::unique_ptr<pg_result, void (*)(pg_result*)>;

  /// Logs in and returns 0. If a host does not answer in time, returns how many hosts have been tried.
  std::size_t log_in(const Address& address, const std::map<std::string, std::string>& options,
                     const std::stop_token& stop);
  /// Waits briefly for the poll events on the socket, and returns whether one came.
  bool wait(short events) const;
  Result next_result(const std::stop_token& stop);
  void read_results(const OnRow& on_row, const std::stop_token& stop);
  /// Cancels the running query and drains its results. Closes the connection if that takes too long.
  void cancel() noexcept;
  [[noreturn]] void fail(const pg_result* result = nullptr) const;

  std::unique_ptr<pg_conn, void (*)(pg_conn*)> handle_;
};

}  // namespace delprop::data
