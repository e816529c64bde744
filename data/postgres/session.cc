#include "data/postgres/session.h"

#include <libpq-fe.h>
#include <poll.h>

#include <array>
#include <chrono>
#include <cstdlib>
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

/// libpq leaves its connect_timeout to a caller that polls.
std::chrono::seconds login_time_limit(PGconn* handle) {
  const std::shared_ptr<PQconninfoOption> options(pq().PQconninfo(handle), pq().PQconninfoFree);
  long seconds = 30;
  for (const PQconninfoOption* option = options.get(); option != nullptr && option->keyword != nullptr;
       ++option) {
    if (std::string_view(option->keyword) == "connect_timeout" && option->val != nullptr)
      seconds = std::strtol(option->val, nullptr, 10);
  }
  constexpr long kDay = 86'400;
  return std::chrono::seconds(seconds > 0 ? std::min(seconds, kDay) : kDay);
}

}  // namespace

PostgresSession::PostgresSession(const Address& address, const std::stop_token& stop)
    : handle_(nullptr, pq().PQfinish) {
  // The secrets go apart, so that no message of libpq about the address can hold one.
  std::vector<const char*> keys{"fallback_application_name", "dbname", "client_encoding"};
  std::vector<const char*> values{"delprop", address.shown.c_str(), "UTF8"};
  for (const auto& [key, value] : address.secrets) {
    keys.push_back(key.c_str());
    values.push_back(value.c_str());
  }
  keys.push_back(nullptr);
  values.push_back(nullptr);
  handle_.reset(pq().PQconnectStartParams(keys.data(), values.data(), 1));
  if (!handle_) throw std::bad_alloc();
  if (pq().PQstatus(handle_.get()) == CONNECTION_BAD) fail();
  pq().PQsetNoticeProcessor(handle_.get(), [](void*, const char*) {}, nullptr);

  const auto deadline = Clock::now() + login_time_limit(handle_.get());
  for (auto state = PGRES_POLLING_WRITING; state != PGRES_POLLING_OK;) {
    if (state == PGRES_POLLING_FAILED) fail();
    if (stop.stop_requested()) throw Stopped();
    if (Clock::now() > deadline) throw PostgresError("the server did not answer in time", "");
    if (wait(state == PGRES_POLLING_READING ? POLLIN : POLLOUT)) state = pq().PQconnectPoll(handle_.get());
  }
}

bool PostgresSession::is_open() const {
  return handle_ && pq().PQstatus(handle_.get()) == CONNECTION_OK;
}

bool PostgresSession::is_transaction_aborted() const {
  return pq().PQtransactionStatus(handle_.get()) == PQTRANS_INERROR;
}

void PostgresSession::query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop) {
  // This protocol takes one statement only.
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
  constexpr std::chrono::seconds kPatience(5);
  auto next_request = Clock::now() + kPause / 20;
  for (const auto deadline = Clock::now() + kPatience; is_open() && Clock::now() < deadline;) {
    if (pq().PQisBusy(handle_.get()) == 0) {
      if (!Result(pq().PQgetResult(handle_.get()), pq().PQclear)) return;
      continue;
    }
    if (Clock::now() >= next_request) {
      std::array<char, 256> error{};
      PGcancel* request = pq().PQgetCancel(handle_.get());
      pq().PQcancel(request, error.data(), error.size());
      pq().PQfreeCancel(request);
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
