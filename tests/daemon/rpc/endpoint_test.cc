#include "daemon/rpc/endpoint.h"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "base/escape.h"

namespace delprop::rpc {
namespace {

class EndpointTest : public testing::Test {
 protected:
  /// The messages sent since the last look, each as "id:result" or "id:error code".
  std::string sent() {
    std::string summary;
    while (const auto frame = output_.next()) {
      const Json message = Json::parse(frame->body);
      const Json outcome =
          message.contains("error") ? message["error"]["code"] : message.value("result", Json());
      summary += summary.empty() ? "" : " ";
      summary += message.contains("method") ? message["method"].get<std::string>()
                                            : message["id"].dump() + ":" + outcome.dump();
    }
    return summary;
  }

  std::string answer_to(std::string_view body) {
    endpoint.receive(framed(body));
    return sent();
  }

  void handle(const std::string& method, const Json& params, const Reply& reply) {
    if (method == "echo" || method == "twice") reply.result(params);
    if (method == "twice") reply.result("again");
    if (method == "field") reply.result(params.at("missing"));
    if (method == "throw") throw std::runtime_error("broken");
    if (method == "later") {
      held.push_back(reply);
      reply.on_cancel([this] { ++stopped; });
    }
  }

  std::vector<Reply> held;
  int stopped = 0;
  Endpoint endpoint{{[this](const auto&... request) { handle(request...); },
                     [](const std::string&, const Json& params) { std::ignore = params.at("needed"); }},
                    [this](const std::string& bytes) { output_.feed(bytes); }};

 private:
  FrameReader output_;
};

TEST_F(EndpointTest, KeepsTheIdAsItCame) {
  EXPECT_EQ(answer_to(R"({"id":7,"method":"echo","params":[1]})"), "7:[1]");
  EXPECT_EQ(answer_to(R"({"id":"7","method":"echo","params":[1]})"), R"("7":[1])");
}

TEST_F(EndpointTest, TakesAnyKindOfNoParameters) {
  for (const std::string params : {"", R"(,"params":null)", R"(,"params":[])"}) {
    EXPECT_EQ(answer_to(R"({"id":1,"method":"echo")" + params + "}"), "1:{}");
  }
}

TEST_F(EndpointTest, AnswersExactlyOnce) {
  EXPECT_EQ(answer_to(R"({"id":1,"method":"twice"})"), "1:{}");
  EXPECT_EQ(answer_to(R"({"id":2,"method":"forgotten"})"), "2:-32603");
  EXPECT_EQ(answer_to(R"({"id":3,"method":"throw"})"), "3:-32603");
  EXPECT_EQ(answer_to(R"({"id":4,"method":"field"})"), "4:-32602");
}

TEST_F(EndpointTest, CancelsOnlyTheNamedRequest) {
  EXPECT_EQ(answer_to(R"({"id":1,"method":"later"})") + answer_to(R"({"id":"1","method":"later"})"), "");
  EXPECT_EQ(answer_to(R"({"method":"$/cancelRequest","params":{"id":1}})"), "1:-32800");
  EXPECT_EQ(answer_to(R"({"method":"$/cancelRequest","params":{"id":1}})"), "");
  for (const Reply& reply : held) reply.result("late");
  EXPECT_EQ(sent(), R"("1":"late")");
  EXPECT_EQ(stopped, 1);
}

TEST_F(EndpointTest, RefusesWhatIsNoRequest) {
  EXPECT_EQ(answer_to("{broken"), "null:-32700");
  EXPECT_EQ(answer_to("[]"), "null:-32600");
  EXPECT_EQ(answer_to(R"({"id":{},"method":"echo"})"), "null:-32600");
  EXPECT_EQ(answer_to(R"({"id":5,"method":3})"), "5:-32600");
}

TEST_F(EndpointTest, LogsANotificationThatFails) {
  EXPECT_EQ(answer_to(R"({"method":"note"})"), "window/logMessage");
}

TEST_F(EndpointTest, KeepsToItsLimits) {
  const auto nested = [](std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  const auto request = [](const std::string& extra) {
    return R"({"id":1,"method":"echo","x":)" + extra + "}";
  };
  EXPECT_EQ(answer_to(request(nested(kMaxNesting - 1))), "1:{}");
  EXPECT_EQ(answer_to(request(nested(kMaxNesting))), "null:-32700");
  EXPECT_EQ(answer_to(request(R"("\")" + nested(kMaxNesting) + '"')), "1:{}");
  std::string many = "[0";
  for (std::size_t i = 0; i < kMaxValues; ++i) many += ",0";
  EXPECT_EQ(answer_to(request(many + "]")), "null:-32700");
}

TEST_F(EndpointTest, RepairsBrokenUnicode) {
  EXPECT_EQ(answer_to(R"({"id":1,"method":"echo","params":["\ud83d \ud83d\udeeb \\ud83d )"
                      "\xFF\"]}"),
            R"(1:["� 🛫 \\ud83d �"])");
}

TEST_F(EndpointTest, MatchesResponsesToItsOwnRequests) {
  std::string heard;
  const auto listen = [&](const Json* result) { heard += result != nullptr ? result->dump() : "refused"; };
  endpoint.request("first", nullptr, listen);
  endpoint.request("second", nullptr, listen);
  EXPECT_EQ(sent(), "first second");
  for (const char* response :
       {R"({"id":2,"result":5})", R"({"id":2,"result":6})", R"({"id":1,"error":{}})"}) {
    EXPECT_EQ(answer_to(response), "");
  }
  EXPECT_EQ(heard, "5refused");
}

TEST(JsonText, QuotesAsTheLibraryDoes) {
  for (int byte = 0; byte < 256; ++byte) {
    const std::string text = std::string("é") + static_cast<char>(byte) + "x";
    std::string quoted;
    append_json_string(quoted, text);
    EXPECT_EQ(Json::parse(quoted), Json::parse(to_text(text))) << byte;
  }
}

}  // namespace
}  // namespace delprop::rpc
