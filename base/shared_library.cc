#include "base/shared_library.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>

#include "base/fault.h"

namespace delprop {

SharedLibrary::SharedLibrary(const std::vector<std::string>& files, std::string_view purpose,
                             std::string_view advice)
    : advice_(advice) {
  assert(!files.empty());
  const auto exists = [](const std::string& file) { return access(file.c_str(), F_OK) == 0; };
  const std::string& file = *std::find_if(files.begin(), files.end() - 1, exists);
  need_ = fmt::format("{} needs {}", purpose, file);
  handle_ = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (handle_ == nullptr)
    throw Fault(fmt::format("{}, which did not load ({}); {}", need_, dlerror(), advice_));
}

void* SharedLibrary::function(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw Fault(fmt::format("{}, but this one lacks {}; {}", need_, name, advice_));
  return address;
}

}  // namespace delprop
