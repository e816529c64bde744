#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// A library that is loaded when first needed, so that the program starts, and does all else, without it.
/// It is never unloaded.
class SharedLibrary {
 public:
  /// Loads the first of the files that exists, else the last, which the system seeks if it has no slash.
  /// Throws a Fault of the form "`purpose` needs FILE, which ...; `cure`".
  SharedLibrary(const std::vector<std::string>& files, std::string_view purpose, std::string_view cure);

  /// Throws Fault if the library lacks it.
  void* function(const char* name) const;

 private:
  void* handle_ = nullptr;
  std::string need_;
  std::string advice_;
};

}  // namespace delprop

/// A member that points to the library's function of this name, with the type that its header declares.
// NOLINTBEGIN(bugprone-macro-parentheses): `name` is being declared.
#define DELPROP_IMPORT(library, name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>((library).function(#name))
// NOLINTEND(bugprone-macro-parentheses)
