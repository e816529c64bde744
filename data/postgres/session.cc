#include "data/postgres/session.h"

#include <fmt/core.h>
#include <libpq-fe.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <future>
#include <thread>
#include <vector>

#include "base/shared_library.h"
#include "data/client/client.h"

namespace delprop::data {
namespace {

struct Libpq {
  SharedLibrary library{{"libpq.so.5"}, "PostgreSQL", "install it, as with `apt-get install libpq5`"};
  DELPROP_IMPORT(library, PQconnectStartParams);
  DELPROP_IMPORT(library, PQconnectPoll);
  DELPROP_IMPORT(library, PQconninfo);
  DELPROP_IMPORT(library, PQconninfoFree);
  DELPROP_IMPORT(library, PQfinish);
  DELPROP_IMPORT(library, PQhost);
  DELPROP_IMPORT(library, PQport);
  DELPROP_IMPORT(library, PQstatus);
  DELPROP_IMPORT(library, PQtransactionStatus);
  DELPROP_IMPORT(library, PQsocket);
  DELPROP_IMPORT(library, PQerrorMessage);
  DELPROP_IMPORT(library, PQsetNoticeProcessor);
  DELPROP_IMPORT(library, PQsendQuery);
  DELPROP_IMPORT(library, PQsendQueryParams);
  DELPROP_IMPORT(library, PQsetSingleRowMode);
  DELPROP_IMPORT(library, PQconsumeInput);
  DELPROP_IMPORT(library, PQisBusy);
  DELPROP_IMPORT(library, PQgetResult);
  DELPROP_IMPORT(library, PQresultStatus);
  DELPROP_IMPORT(library, PQresultErrorField);
  DELPROP_IMPORT(library, PQnfields);
  DELPROP_IMPORT(library, PQftype);
  DELPROP_IMPORT(library, PQgetisnull);
  DELPROP_IMPORT(library, PQgetvalue);
  DELPROP_IMPORT(library, PQgetlength);
  DELPROP_IMPORT(library, PQclear);
  DELPROP_IMPORT(library, PQgetCancel);
  DELPROP_IMPORT(library, PQcancel);
  DELPROP_IMPORT(library, PQfreeCancel);
};

const Libpq& pq() {
  static const Libpq loaded;
  return loaded;
}

using Clock = std::chrono::steady_clock;

/// The numbers of the built-in types, which never change.
enum class TypeOid : ::Oid {
  Bool = 16,
  Bytea = 17,
  Int8 = 20,
  Int2 = 21,
  Int4 = 23,
  Oid = 26,
  Float4 = 700,
  Float8 = 701,
  Bpchar = 1042,
  Numeric = 1700
};

CellView postgres_cell(const PGresult* row, int column) {
  if (pq().PQgetisnull(row, 0, column) != 0) return {CellKind::Null, {}};
  const std::string_view text(pq().PQgetvalue(row, 0, column), pq().PQgetlength(row, 0, column));
  switch (TypeOid{pq().PQftype(row, column)}) {
    case TypeOid::Int2:
    case TypeOid::Int4:
    case TypeOid::Int8:
    case TypeOid::Oid:
    case TypeOid::Float4:
    case TypeOid::Float8:
    case TypeOid::Numeric:
      return {CellKind::Number, text};
    case TypeOid::Bool:
      return {CellKind::Text, text == "t" ? "true" : "false"};
    case TypeOid::Bytea:
      return {CellKind::Blob, text.substr(2)};
    case TypeOid::Bpchar:
      return {CellKind::Text, without_padding(text, SqlType::PaddedText)};
    default:
      return {CellKind::Text, text};
  }
}

/// The value that libpq has settled on, from the address, the environment or a service file.
std::string connection_option(PGconn* handle, std::string_view key) {
  const std::shared_ptr<PQconninfoOption> options(pq().PQconninfo(handle), pq().PQconninfoFree);
  for (const PQconninfoOption* option = options.get(); option != nullptr && option->keyword != nullptr;
       ++option) {
    if (option->keyword == key && option->val != nullptr) return option->val;
  }
  return {};
}

std::string host_in_use(PGconn* handle) {
  return fmt::format("{}:{}", pq().PQhost(handle), pq().PQport(handle));
}

/// The lists of hosts and ports without their first `count` items, or nothing if no host is left.
std::map<std::string, std::string> later_hosts(PGconn* handle, std::size_t count) {
  std::map<std::string, std::string> lists;
  for (const char* key : {"host", "hostaddr", "port"}) {
    std::string list = connection_option(handle, key);
    const auto commas = static_cast<std::size_t>(std::ranges::count(list, ','));
    if (commas < count) continue;
    for (std::size_t i = 0; i < count; ++i) list.erase(0, list.find(',') + 1);
    // libpq would pass over an empty value, and so keep the whole list.
    lists[key] = list.empty() && key == std::string_view("port") ? "5432" : list;
  }
  return lists;
}

/// Asks the server to cancel the running query, from a thread that nobody has to wait for.
std::future<void> send_cancel_request(PGconn* handle) {
  std::packaged_task<void()> send(
      [request = std::shared_ptr<PGcancel>(pq().PQgetCancel(handle), pq().PQfreeCancel)] {
        std::array<char, 256> error{};
        pq().PQcancel(request.get(), error.data(), error.size());
      });
  std::future<void> sent = send.get_future();
  std::thread(std::move(send)).detach();
  return sent;
}

/// Returns the time allowed for logging in to one host. libpq leaves its connect_timeout to a caller that
/// polls.
std::chrono::seconds login_time_limit(PGconn* handle) {
  const std::string given = connection_option(handle, "connect_timeout");
  constexpr long kDefaultSeconds = 30;
  constexpr long kDay = 86'400;
  const long seconds = given.empty() ? kDefaultSeconds : std::strtol(given.c_str(), nullptr, 10);
  return std::chrono::seconds(seconds > 0 ? std::min(seconds, kDay) : kDay);
}

}  // namespace

PostgresSession::PostgresSession(const Address& address, const std::stop_token& stop)
    : handle_(nullptr, pq().PQfinish) {
  std::map<std::string, std::string> options = address.secrets;
  while (const std::size_t tried = log_in(address, options, stop)) {
    const std::map<std::string, std::string> rest = later_hosts(handle_.get(), tried);
    if (rest.empty()) throw PostgresError("the server did not answer in time", "");
    for (const auto& [key, list] : rest) options[key] = list;
  }
}

std::size_t PostgresSession::log_in(const Address& address, const std::map<std::string, std::string>& options,
                                    const std::stop_token& stop) {
  // The secrets are passed apart from the address, so that no message of libpq about the address can hold
  // one.
  std::vector<const char*> keys{"fallback_application_name", "dbname", "client_encoding"};
  std::vector<const char*> values{"delprop", address.shown.c_str(), "UTF8"};
  for (const auto& [key, value] : options) {
    keys.push_back(key.c_str());
    values.push_back(value.c_str());
  }
  keys.push_back(nullptr);
  values.push_back(nullptr);
  handle_.reset(pq().PQconnectStartParams(keys.data(), values.data(), 1));
  if (!handle_) throw std::bad_alloc();
  if (pq().PQstatus(handle_.get()) == CONNECTION_BAD) fail();
  pq().PQsetNoticeProcessor(handle_.get(), [](void*, const char*) {}, nullptr);

  const std::chrono::seconds limit = login_time_limit(handle_.get());
  auto deadline = Clock::now() + limit;
  std::string host = host_in_use(handle_.get());
  std::size_t hosts_tried = 1;
  for (auto state = PGRES_POLLING_WRITING; state != PGRES_POLLING_OK;) {
    if (state == PGRES_POLLING_FAILED) fail();
    if (stop.stop_requested()) throw Stopped();
    // libpq goes on to the next host by itself when one refuses, and that one gets the whole time too.
    if (std::string now = host_in_use(handle_.get()); now != host) {
      host = std::move(now);
      deadline = Clock::now() + limit;
      ++hosts_tried;
    }
    if (Clock::now() > deadline) return hosts_tried;
    if (wait(state == PGRES_POLLING_READING ? POLLIN : POLLOUT)) state = pq().PQconnectPoll(handle_.get());
  }
  return 0;
}

bool PostgresSession::is_open() const {
  return handle_ && pq().PQstatus(handle_.get()) == CONNECTION_OK;
}

bool PostgresSession::is_transaction_aborted() const {
  return pq().PQtransactionStatus(handle_.get()) == PQTRANS_INERROR;
}

void PostgresSession::query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop) {
  // The extended query protocol refuses more than one statement.
  if (pq().PQsendQueryParams(handle_.get(), sql.c_str(), 0, nullptr, nullptr, nullptr, nullptr, 0) == 0)
    fail();
  pq().PQsetSingleRowMode(handle_.get());
  read_results(on_row, stop);
}

void PostgresSession::execute(const std::string& statements, const std::stop_token& stop) {
  if (pq().PQsendQuery(handle_.get(), statements.c_str()) == 0) fail();
  read_results({}, stop);
}

bool PostgresSession::wait(short events) const {
  constexpr int kMillisecondsBetweenStopChecks = 20;
  pollfd socket{.fd = pq().PQsocket(handle_.get()), .events = events, .revents = 0};
  return poll(&socket, 1, kMillisecondsBetweenStopChecks) > 0;
}

PostgresSession::Result PostgresSession::next_result(const std::stop_token& stop) {
  while (pq().PQisBusy(handle_.get()) != 0) {
    if (stop.stop_requested()) throw Stopped();
    if (wait(POLLIN) && pq().PQconsumeInput(handle_.get()) == 0) fail();
  }
  return {pq().PQgetResult(handle_.get()), pq().PQclear};
}

void PostgresSession::read_results(const OnRow& on_row, const std::stop_token& stop) try {
  std::vector<CellView> cells;
  while (const Result result = next_result(stop)) {
    const ExecStatusType status = pq().PQresultStatus(result.get());
    if (status == PGRES_TUPLES_OK || status == PGRES_COMMAND_OK) continue;
    if (status != PGRES_SINGLE_TUPLE) fail(result.get());
    cells.resize(pq().PQnfields(result.get()));
    for (int i = 0; std::cmp_less(i, cells.size()); ++i) cells[i] = postgres_cell(result.get(), i);
    if (!on_row(cells)) return cancel();
  }
} catch (...) {
  cancel();
  throw;
}

void PostgresSession::cancel() noexcept {
  // A request that comes between two steps of a query is lost, so it is repeated.
  constexpr std::chrono::milliseconds kPause(200);
  constexpr std::chrono::seconds kTimeout(2);
  auto next_request = Clock::now() + kPause / 20;
  std::future<void> sent;
  for (const auto deadline = Clock::now() + kTimeout; is_open() && Clock::now() < deadline;) {
    if (pq().PQisBusy(handle_.get()) == 0) {
      if (Result(pq().PQgetResult(handle_.get()), pq().PQclear)) continue;
      if (!sent.valid() || sent.wait_until(deadline) == std::future_status::ready) return;
      break;
    }
    if (Clock::now() >= next_request) {
      // Sending the request waits for the server, which may hang. A later query must not overtake it.
      if (!sent.valid() || sent.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
        sent = send_cancel_request(handle_.get());
      next_request = Clock::now() + kPause;
    }
    if (wait(POLLIN) && pq().PQconsumeInput(handle_.get()) == 0) break;
  }
  handle_.reset();
}

void PostgresSession::fail(const pg_result* result) const {
  const auto field = [&](int code) -> std::string {
    const char* text = pq().PQresultErrorField(result, code);
    return text == nullptr ? "" : text;
  };
  std::string message = field(PG_DIAG_MESSAGE_PRIMARY);
  if (message.empty()) message = pq().PQerrorMessage(handle_.get());
  throw PostgresError(message.substr(0, message.find('\n')), field(PG_DIAG_SQLSTATE));
}

}  // namespace delprop::data
