#include "base/address.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kNameLetters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+.-";

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const bool is_escape = text[i] == '%' && i + 2 < text.size() &&
                           std::from_chars(&text[i + 1], &text[i + 1] + 2, byte, 16).ptr == &text[i + 1] + 2;
    decoded += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return decoded;
}

/// The position of the first `mark`, from `start` on, that is followed by KEY=; the text's size if there is
/// none.
std::size_t find_option(std::string_view text, char mark, std::size_t start = 0) {
  for (std::size_t at = text.find(mark, start); at != kNowhere; at = text.find(mark, at + 1)) {
    // libpq decodes a key as it does a value.
    const std::size_t end = text.find_first_not_of(std::string(kNameLetters) + '%', at + 1);
    if (end != kNowhere && end > at + 1 && text[end] == '=') return at;
  }
  return text.size();
}

/// The position of the @ that ends USER:PASSWORD, or kNowhere. An @ in an option's value does not count.
std::size_t find_login_end(std::string_view text) {
  const std::string_view head = text.substr(0, find_option(text, '?'));
  if (const std::size_t at = head.rfind('@'); at != kNowhere) return at;
  const std::string_view host = head.substr(0, head.find('/'));
  const std::size_t colon = host.find_last_of(":]");
  const bool is_host = colon == kNowhere || host.find_first_not_of("0123456789", colon + 1) == kNowhere;
  return is_host ? kNowhere : text.rfind('@');
}

bool is_secret_option(std::string_view key) {
  return key.ends_with("password") || key.ends_with("token") || key.ends_with("secret") ||
         key.ends_with("pwd");
}

void read_address_options(std::string_view text, Address& address) {
  char mark = '?';
  while (!text.empty()) {
    const std::string_view option = text.substr(1, find_option(text, '&', 1) - 1);
    text.remove_prefix(option.size() + 1);
    const std::size_t sign = option.find('=');
    const std::string key = fold_case(percent_decoded(option.substr(0, sign)));
    const bool is_secret = is_secret_option(key);
    (is_secret ? address.secrets : address.options)[key] = percent_decoded(option.substr(sign + 1));
    if (!is_secret) address.shown.append(1, std::exchange(mark, '&')).append(option);
  }
}

}  // namespace

bool is_address(std::string_view text) {
  const std::size_t end = text.find_first_not_of(kNameLetters);
  return end != kNowhere && end > 0 && text.substr(end).starts_with("://");
}

std::optional<Address> Address::parse(std::string_view text) {
  if (!is_address(text)) return std::nullopt;
  Address address{.scheme = fold_case(text.substr(0, text.find(':')))};
  address.shown = address.scheme + "://";
  text.remove_prefix(address.shown.size());

  if (const std::size_t at = find_login_end(text); at != kNowhere) {
    const std::string_view user = text.substr(0, std::min(at, text.find(':')));
    address.user = percent_decoded(user);
    if (user.size() < at)
      address.secrets["password"] = percent_decoded(text.substr(user.size() + 1, at - user.size() - 1));
    address.shown.append(user).append("@");
    text.remove_prefix(at + 1);
  }

  std::string_view place = text.substr(0, find_option(text, '?'));
  address.shown += place;
  read_address_options(text.substr(place.size()), address);
  address.host = place.substr(0, place.find('/'));
  place.remove_prefix(address.host.size());
  while (place.size() > 1) {
    const std::string_view part = place.substr(1, place.find('/', 1) - 1);
    address.path.push_back(percent_decoded(part));
    place.remove_prefix(part.size() + 1);
  }
  return address;
}

std::string without_password(std::string_view text) {
  // Users also try forms that delprop does not take, such as jdbc:postgresql://... or host=... password=...,
  // and the error message must not show their secrets either.
  std::string shown(text);
  if (const std::size_t slashes = text.find("://"); slashes != kNowhere)
    shown = std::string(text.substr(0, slashes)) +
            Address::parse("x" + std::string(text.substr(slashes))).value_or(Address{}).shown.substr(1);
  const std::string lower = folded(shown);
  for (std::size_t sign = lower.find('='); sign != kNowhere; sign = lower.find('=', sign + 1)) {
    if (is_secret_option(trim(std::string_view(lower).substr(0, sign))))
      return shown.substr(0, sign) + "=...";
  }
  return shown;
}

bool is_foreign_address(std::string_view text) {
  const std::string lower = folded(text);
  const auto has = [&](std::string_view part) { return lower.find(part) != kNowhere; };
  return !is_address(text) &&
         (has("://") || has("host=") || has("dbname=") || without_password(text) != text);
}

}  // namespace delprop
