#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// A library that is loaded when first needed, so that the program starts, and does all else, without it.
/// It is never unloaded.
class SharedLibrary {
 public:
  /// Loads the first of `files` that exists, or else the last, which the system searches for if it has no
  /// slash. If that fails, throws a Fault of the form "`purpose` needs FILE, which ...; `advice`".
  SharedLibrary(const std::vector<std::string>& files, std::string_view purpose, std::string_view advice);

  /// The address of the function with this name. Throws Fault if the library lacks it.
  void* function(const char* name) const;

 private:
  void* handle_ = nullptr;
  std::string need_;
  std::string advice_;
};

}  // namespace delprop

/// Declares a member that points to the library's function of this name, with the type that its header
/// declares.
// NOLINTBEGIN(bugprone-macro-parentheses): `name` is being declared.
#define DELPROP_IMPORT(library, name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>((library).function(#name))
// NOLINTEND(bugprone-macro-parentheses)
