#include "data/trino/protocol.h"

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <boost/beast/core/detail/base64.hpp>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/client/client.h"

namespace delprop::data {
namespace {

namespace base64 = boost::beast::detail::base64;
using Json = nlohmann::json;
using namespace std::chrono_literals;

constexpr std::string_view kTrinoForm = "write it as trino://USER@HOST:PORT/CATALOG/SCHEMA";

/// Returns the address's secret `key`. The environment variable is used only if the address has no secret at
/// all.
std::string secret_of(const Address& address, const std::string& key, const char* variable) {
  if (const auto given = address.secrets.find(key); given != address.secrets.end()) return given->second;
  const char* value = address.secrets.empty() ? std::getenv(variable) : nullptr;
  return value == nullptr ? "" : value;
}

std::string trino_user(const Address& address) {
  if (!address.user.empty()) return address.user;
  const passwd* account = getpwuid(getuid());
  return account == nullptr ? "delprop" : account->pw_name;
}

/// Returns the time zone that the address names, or else this machine's, as Trino's own clients do. It is
/// empty if the machine's zone has no name that Trino knows.
std::string session_time_zone(const Address& address) {
  if (const auto given = address.options.find("timezone"); given != address.options.end())
    return given->second;
  std::error_code ignored;
  const char* variable = std::getenv("TZ");
  std::string zone =
      variable != nullptr ? variable : std::filesystem::read_symlink("/etc/localtime", ignored).string();
  if (const std::size_t folder = zone.rfind("zoneinfo/"); folder != std::string::npos)
    zone.erase(0, zone.find('/', folder) + 1);
  if (zone.starts_with(':')) zone.erase(0, 1);
  // A POSIX rule such as CET-1CEST is no name that Trino knows.
  const bool is_area_name =
      zone.find('/') != std::string::npos && zone.find(',') == std::string::npos && !zone.starts_with('/');
  return zone == "UTC" || is_area_name ? zone : "";
}

std::string header_line(std::string_view name, std::string_view value) {
  if (std::ranges::any_of(value, [](unsigned char byte) { return byte < ' '; }))
    throw TrinoError(fmt::format("what would be sent as {} holds a control character", name));
  return fmt::format("{}: {}", name, value);
}

/// Returns the Authorization header's line, or an empty text without a token or a password.
std::string authorization_of(const Address& address) {
  const std::string token = secret_of(address, "accesstoken", "TRINO_ACCESS_TOKEN");
  if (!token.empty()) return header_line("Authorization", "Bearer " + token);
  const std::string password = secret_of(address, "password", "TRINO_PASSWORD");
  if (password.empty()) return "";
  const std::string login = trino_user(address) + ':' + password;
  std::string encoded(base64::encoded_size(login.size()), '\0');
  base64::encode(encoded.data(), login.data(), login.size());
  return header_line("Authorization", "Basic " + encoded);
}

Tls tls_of(const Address& address, bool has_secret) {
  // TLS is on by default with a secret, on port 443, or with any option but `timezone`.
  Tls tls{.is_on = has_secret || address.host.ends_with(":443") ||
                   address.options.size() > address.options.count("timezone")};
  for (const auto& [key, given] : address.options) {
    const std::string value = fold_case(given);
    if (key == "ssl" && (value == "true" || value == "false")) {
      tls.is_on = value == "true";
    } else if (key == "sslverification" && (value == "full" || value == "none")) {
      tls.verifies = value == "full";
    } else if (key == "ssltruststorepath") {
      tls.authorities = given;
    } else if (key != "timezone") {
      throw TrinoError(
          fmt::format("the option {} is not known", quoted_text(fmt::format("{}={}", key, given))),
          "use SSL=true, SSLTrustStorePath=FILE.pem, SSLVerification=NONE or timezone=ZONE");
    }
  }
  if (has_secret && !tls.is_on)
    throw TrinoError("a password or token is sent only with TLS", "take out SSL=false");
  return tls;
}

/// Returns the URL's scheme, host and port. The port is always written, so that equal origins have one text.
std::string origin_of(std::string_view url) {
  const std::size_t host = url.find("://") + 3;
  std::string origin = fold_case(url.substr(0, url.find('/', host)));
  if (origin.find_last_of(":]") < host || origin.ends_with(']'))
    origin += url.starts_with("https") ? ":443" : ":80";
  return origin;
}

void pause_for(std::chrono::milliseconds time, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  if (std::condition_variable_any().wait_for(lock, stop, time, [&] { return stop.stop_requested(); }))
    throw Stopped();
}

/// Throws the TrinoError for a failed request. The server's own words are left out if they could repeat a
/// secret.
[[noreturn]] void throw_http_failure(const HttpResponse& response, bool has_secret) {
  using enum HttpResponse::Failure;
  if (response.failure == Unreachable)
    throw TrinoError(response.body, "check the address, and that the server is running");
  if (response.failure == Dropped)
    throw TrinoError(fmt::format("the connection was lost ({})", response.body),
                     "solve again, or add ?SSL=true if the server uses TLS");
  if (response.failure == Tls) {
    throw TrinoError(
        fmt::format("TLS failed ({})", response.body),
        "check that the port speaks TLS, and name a private authority with ?SSLTrustStorePath=FILE.pem");
  }
  if (response.failure != None) throw TrinoError(response.body);
  if (response.status == 401 || response.status == 403) {
    throw TrinoError(
        fmt::format("the server refused the login (HTTP {})", response.status),
        "check the user, and give the password in TRINO_PASSWORD or a token in TRINO_ACCESS_TOKEN");
  }
  const bool is_shown = !has_secret && response.header("content-type").starts_with("text/plain");
  throw TrinoError(fmt::format("the server answered HTTP {}{}", response.status,
                               is_shown ? ", " + quoted_text(trim(response.body)) : ""));
}

[[noreturn]] void throw_query_error(const Json& error) {
  const std::string name = error.value("errorName", "");
  std::string message = error.value("message", name);
  // The line and column point into delprop's SQL, not the user's, so they are dropped.
  if (message.starts_with("line ")) message.erase(0, message.find(": ") + 2);
  throw TrinoError(message, name == "PERMISSION_DENIED" ? "ask for the right to read it" : "");
}

/// Turns the rows of a page into cells.
class PageReader {
 public:
  /// Passes each row to `on_row`, and returns false if that wants no more.
  bool read(const Json& page, const OnRow& on_row) {
    if (!page.contains("data")) return true;
    if (columns_.empty()) {
      for (const Json& column : page.at("columns")) {
        const std::string type = column.at("type");
        columns_.push_back({sql_type_of(type), type == "varbinary", ""});
      }
      cells_.resize(columns_.size());
    }
    return std::ranges::all_of(page["data"].get_ref<const Json::array_t&>(), [&](const Json& row) {
      for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i] = cell_from(row.at(i), columns_[i]);
      return on_row(cells_);
    });
  }

 private:
  struct PageColumn {
    SqlType type;
    bool is_binary;
    std::string scratch;
  };

  static CellView cell_from(const Json& value, PageColumn& column) {
    if (value.is_null()) return {CellKind::Null, {}};
    if (!value.is_string()) {
      column.scratch = value.is_number_integer() ? std::to_string(value.get<std::int64_t>())
                       : value.is_number()       ? fmt::format("{}", value.get<double>())
                                                 : value.dump();
      return {cell_kind_of(column.type), column.scratch};
    }
    const auto& text = value.get_ref<const std::string&>();
    if (!column.is_binary) return {cell_kind_of(column.type), without_padding(text, column.type)};
    std::vector<unsigned char> bytes(text.size());
    bytes.resize(base64::decode(bytes.data(), text.data(), text.size()).first);
    column.scratch = fmt::format("{:02x}", fmt::join(bytes, ""));
    return {CellKind::Blob, column.scratch};
  }

  std::vector<PageColumn> columns_;
  std::vector<CellView> cells_;
};

}  // namespace

TrinoSession::TrinoSession(const Address& address)
    : authorization_(authorization_of(address)), tls_(tls_of(address, !authorization_.empty())), http_(tls_) {
  if (address.host.empty() || address.path.size() > 2)
    throw TrinoError("this is no address of a server", std::string(kTrinoForm));
  origin_ = origin_of((tls_.is_on ? "https://" : "http://") + address.host);
  // Without PARAMETRIC_DATETIME the server rounds times to milliseconds.
  headers_ = {"Content-Type: text/plain; charset=utf-8", "X-Trino-Source: delprop",
              "X-Trino-Client-Capabilities: PARAMETRIC_DATETIME"};
  if (const std::string zone = session_time_zone(address); !zone.empty())
    headers_.push_back(header_line("X-Trino-Time-Zone", zone));
  // A token says by itself who the user is.
  if (!address.user.empty() || authorization_.empty())
    headers_.push_back(header_line("X-Trino-User", trino_user(address)));
  if (!address.path.empty()) headers_.push_back(header_line("X-Trino-Catalog", address.path[0]));
  if (address.path.size() > 1) headers_.push_back(header_line("X-Trino-Schema", address.path[1]));
}

HttpRequest TrinoSession::request(const char* method, const std::string& url) const {
  HttpRequest request{.method = method, .url = url, .headers = headers_};
  request.headers.push_back(header_line("X-Trino-Transaction-Id", in_transaction() ? transaction_ : "NONE"));
  // Behind a gateway a link may lead to another server, which needs no login to follow it, and gets none.
  if (!authorization_.empty() && origin_of(url) == origin_) request.headers.push_back(authorization_);
  return request;
}

// Retries with exponential backoff while the server is busy or the connection is lost. A repeat is safe: a
// posted statement starts only when its first link is fetched, and the server keeps a page until the next is
// asked for.
HttpResponse TrinoSession::send_with_retries(const HttpRequest& request, const std::stop_token& stop) {
  using enum HttpResponse::Failure;
  std::optional<std::chrono::steady_clock::time_point> first_failure;
  for (std::chrono::milliseconds pause = 50ms;; pause = std::min(2 * pause, 1000ms)) {
    HttpResponse response = http_.send(request, stop);
    const bool is_answer = response.failure == None;
    if (is_answer && response.status == 200 && !response.body.empty()) {
      has_answered_ = true;
      return response;
    }
    const bool is_busy =
        is_answer && (response.status == 429 || (response.status >= 502 && response.status <= 504));
    const bool is_lost = response.failure == Dropped || (response.failure == Unreachable && has_answered_) ||
                         (is_answer && response.status == 200);
    const auto wait = std::max<std::chrono::milliseconds>(pause, std::min(response.retry_after, 3600s));
    const auto timeout = response.retry_after > 0s ? 120s : is_busy ? 20s : 3s;
    const auto now = std::chrono::steady_clock::now();
    if (!first_failure) first_failure = now;
    if ((!is_busy && !is_lost) || now + wait > *first_failure + timeout)
      throw_http_failure(response, !authorization_.empty());
    pause_for(wait, stop);
  }
}

void TrinoSession::query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop) {
  HttpRequest next = request("POST", origin_ + "/v1/statement");
  next.body = sql;
  PageReader reader;
  std::string link;
  try {
    do {
      const HttpResponse response = send_with_retries(next, stop);
      if (std::string id = response.header("x-trino-started-transaction-id"); !id.empty())
        transaction_ = std::move(id);
      if (!response.header("x-trino-clear-transaction-id").empty()) transaction_.clear();
      const Json page = Json::parse(response.body);
      link = page.value("nextUri", "");
      if (page.contains("error") && !page["error"].is_null()) throw_query_error(page["error"]);
      if (!page.contains("id")) throw TrinoError("the answer is not one of Trino's", "check the address");
      if (!reader.read(page, on_row)) return cancel(link);
      next = request("GET", link);
    } while (!link.empty());
  } catch (const Json::exception&) {
    cancel(link);
    throw TrinoError("the answer is not one of Trino's, or is damaged", "check the address");
  } catch (...) {
    cancel(link);
    throw;
  }
}

void TrinoSession::cancel(const std::string& link) noexcept try {
  transaction_.clear();
  if (link.empty()) return;
  HttpRequest last = request("DELETE", link);
  last.timeout = 2s;
  http_.send(last, {});
} catch (const std::exception&) {
  return;  // The server drops a query that nobody polls.
}

}  // namespace delprop::data
