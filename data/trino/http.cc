#include "data/trino/http.h"

#include <curl/curl.h>

#include <array>
#include <new>

#include "base/fault.h"
#include "base/shared_library.h"
#include "base/unicode.h"

namespace delprop::data {
namespace {

struct Curl {
  SharedLibrary library{{"libcurl.so.4"}, "Trino", "install it, as with `apt-get install libcurl4`"};
  DELPROP_IMPORT(library, curl_easy_init);
  DELPROP_IMPORT(library, curl_easy_setopt);
  DELPROP_IMPORT(library, curl_easy_getinfo);
  DELPROP_IMPORT(library, curl_easy_strerror);
  DELPROP_IMPORT(library, curl_easy_cleanup);
  DELPROP_IMPORT(library, curl_slist_append);
  DELPROP_IMPORT(library, curl_slist_free_all);
  DELPROP_IMPORT(library, curl_multi_init);
  DELPROP_IMPORT(library, curl_multi_add_handle);
  DELPROP_IMPORT(library, curl_multi_perform);
  DELPROP_IMPORT(library, curl_multi_poll);
  DELPROP_IMPORT(library, curl_multi_info_read);
  DELPROP_IMPORT(library, curl_multi_remove_handle);
  DELPROP_IMPORT(library, curl_multi_cleanup);
};

const Curl& curl() {
  static const Curl loaded;
  return loaded;
}

// libcurl's callback for a piece of the body. No exception may pass through libcurl, so this returns 0 when
// memory runs out, which makes the transfer fail.
std::size_t take_body(const char* bytes, std::size_t /*one*/, std::size_t size, HttpResponse* response) try {
  response->body.append(bytes, size);
  return size;
} catch (const std::bad_alloc&) {
  return 0;
}

std::size_t take_header(const char* bytes, std::size_t /*one*/, std::size_t size,
                        HttpResponse* response) try {
  response->headers.emplace_back(bytes, size);
  return size;
} catch (const std::bad_alloc&) {
  return 0;
}

HttpResponse::Failure failure_of(CURLcode code) {
  using enum HttpResponse::Failure;
  switch (code) {
    case CURLE_OK:
      return None;
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
      return Unreachable;
    case CURLE_PARTIAL_FILE:
    case CURLE_GOT_NOTHING:
    case CURLE_SEND_ERROR:
    case CURLE_RECV_ERROR:
    case CURLE_HTTP2:
    case CURLE_HTTP2_STREAM:
      return Dropped;
    case CURLE_SSL_CONNECT_ERROR:
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
      return Tls;
    case CURLE_WRITE_ERROR:
      throw std::bad_alloc();
    default:
      return Other;
  }
}

CURLcode run_transfer(CURLM* transfers, CURL* transfer, const std::stop_token& stop) {
  constexpr int kMillisecondsBetweenStopChecks = 20;
  curl().curl_multi_add_handle(transfers, transfer);
  int running = 1;
  while (curl().curl_multi_perform(transfers, &running) == CURLM_OK && running > 0 && !stop.stop_requested())
    curl().curl_multi_poll(transfers, nullptr, 0, kMillisecondsBetweenStopChecks, nullptr);
  const CURLMsg* done = curl().curl_multi_info_read(transfers, &running);
  const CURLcode code = done != nullptr ? done->data.result : CURLE_ABORTED_BY_CALLBACK;
  curl().curl_multi_remove_handle(transfers, transfer);
  if (done == nullptr && stop.stop_requested()) throw Stopped();
  return code;
}

}  // namespace

std::string HttpResponse::header(std::string_view name) const {
  for (const std::string_view line : headers) {
    const std::size_t colon = line.find(':');
    if (colon != std::string_view::npos && fold_case(line.substr(0, colon)) == name)
      return std::string(trim(line.substr(colon + 1, line.find_first_of("\r\n") - colon - 1)));
  }
  return "";
}

HttpClient::HttpClient(Tls tls)
    : tls_(std::move(tls)), transfers_(curl().curl_multi_init(), curl().curl_multi_cleanup) {}

HttpResponse HttpClient::send(const HttpRequest& request, const std::stop_token& stop) {
  HttpResponse response;
  std::array<char, CURL_ERROR_SIZE> error{};
  curl_slist* headers = curl().curl_slist_append(nullptr, "Expect:");
  for (const std::string& header : request.headers) curl().curl_slist_append(headers, header.c_str());
  const std::shared_ptr<curl_slist> held_headers(headers, curl().curl_slist_free_all);
  const std::shared_ptr<CURL> transfer(curl().curl_easy_init(), curl().curl_easy_cleanup);
  if (!transfer || !transfers_ || headers == nullptr) throw std::bad_alloc();

  const auto set = [&](CURLoption option, auto value) {
    (curl().curl_easy_setopt)(transfer.get(), option, value);
  };
  set(CURLOPT_URL, request.url.c_str());
  set(CURLOPT_CUSTOMREQUEST, request.method);
  set(CURLOPT_HTTPHEADER, headers);
  if (!request.body.empty()) set(CURLOPT_POSTFIELDS, request.body.c_str());
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_CONNECTTIMEOUT, std::min(10L, request.timeout.count()));
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, request.timeout.count());
  set(CURLOPT_ACCEPT_ENCODING, "");
  set(CURLOPT_SSL_VERIFYPEER, tls_.verifies ? 1L : 0L);
  set(CURLOPT_SSL_VERIFYHOST, tls_.verifies ? 2L : 0L);
  if (!tls_.authorities.empty()) set(CURLOPT_CAINFO, tls_.authorities.c_str());
  set(CURLOPT_ERRORBUFFER, error.data());
  set(CURLOPT_WRITEFUNCTION, take_body);
  set(CURLOPT_WRITEDATA, &response);
  set(CURLOPT_HEADERFUNCTION, take_header);
  set(CURLOPT_HEADERDATA, &response);

  // The scheme is checked here, as the option that limits the protocols differs between versions of libcurl.
  const bool is_allowed =
      request.url.starts_with("https://") || (!tls_.is_on && request.url.starts_with("http://"));
  const CURLcode code =
      is_allowed ? run_transfer(transfers_.get(), transfer.get(), stop) : CURLE_UNSUPPORTED_PROTOCOL;
  response.failure = failure_of(code);
  if (code != CURLE_OK) response.body = error[0] != '\0' ? error.data() : curl().curl_easy_strerror(code);
  if (!is_allowed)
    response.body =
        "it sent a link that does not use https; behind a proxy it needs http-server.process-forwarded=true";
  curl_off_t seconds = 0;
  (curl().curl_easy_getinfo)(transfer.get(), CURLINFO_RESPONSE_CODE, &response.status);
  (curl().curl_easy_getinfo)(transfer.get(), CURLINFO_RETRY_AFTER, &seconds);
  response.retry_after = std::chrono::seconds(seconds);
  return response;
}

}  // namespace delprop::data
