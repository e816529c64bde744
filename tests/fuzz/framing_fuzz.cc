// An input is what a client sends. Beyond not crashing, the endpoint must say the same however the input is
// cut into chunks, send only whole frames of valid JSON, and answer each request that it passes on once.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "daemon/rpc/endpoint.h"

namespace delprop::rpc {
namespace {

std::string converse(std::string_view input, std::size_t chunk) {
  std::string output;
  std::size_t requests = 0;
  std::size_t replies = 0;
  std::vector<Reply> held;
  const auto on_request = [&](const std::string& method, const Json& params, const Reply& reply) {
    ++requests;
    if (method.size() % 2 == 1) held.push_back(reply);
    if (method.size() % 3 != 0) reply.result(params.at("x"));
  };
  const auto on_output = [&](const std::string& bytes) {
    FrameReader reader;
    reader.feed(bytes);
    const Json message = Json::parse(reader.next().value().body, nullptr, false);
    if (!message.is_object() || reader.next()) std::abort();
    const auto code = message.value(Json::json_pointer("/error/code"), ErrorCode::InternalError);
    replies += message.contains("id") && code != ErrorCode::ParseError && code != ErrorCode::InvalidRequest;
    output += bytes;
  };
  Endpoint endpoint({on_request, [](const std::string&, const Json&) {}}, on_output);
  for (std::size_t offset = 0; offset < input.size(); offset += chunk)
    endpoint.receive(input.substr(offset, chunk));
  endpoint.cancel_all();
  if (replies != requests) std::abort();
  return output;
}

}  // namespace
}  // namespace delprop::rpc

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using delprop::rpc::converse;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (converse(input, size) != converse(input, 1 + size % 13)) std::abort();

  // Mutations rarely keep a length right, so each line is also sent as the body of a good frame.
  std::string bodies;
  for (std::size_t start = 0, end = 0; start < size; start = end + 1) {
    end = std::min(input.find('\n', start), size);
    bodies += delprop::rpc::framed(input.substr(start, end - start));
  }
  converse(bodies, bodies.size());
  return 0;
}
