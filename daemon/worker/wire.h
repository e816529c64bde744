// What the server and a worker say to each other: frames that hold a tag, then JSON. Both are the same
// program, so none of this is public.
#pragma once

#include <string>
#include <string_view>

#include "daemon/rpc/framing.h"

namespace delprop::worker {

/// Each Job is answered by any number of Progress, then one Result, Failure or Fatal.
enum class Tag : char {
  Job = 'J',       ///< {command, argument, text, name, file, dataFolder}
  Cancel = 'C',    ///< Ignored if the job has already ended.
  Stop = 'S',      ///< Like a cancellation, but the job ends with its best result so far.
  Progress = 'P',  ///< Not JSON, but a line for the user.
  Result = 'R',    ///< The reply to the command, which the server passes on without parsing it.
  Failure = 'F',   ///< Its body is in the format that failure.h describes.
  Fatal = 'X',     ///< Like Failure, and the worker is ending.
};

inline std::string tagged_frame(Tag tag, std::string_view content) {
  return rpc::framed(std::string(1, static_cast<char>(tag)).append(content));
}

inline Tag tag_of(const rpc::Frame& frame) {
  return frame.body.empty() ? Tag::Fatal : static_cast<Tag>(frame.body.front());
}

inline std::string_view content_of(const rpc::Frame& frame) {
  return std::string_view(frame.body).substr(frame.body.empty() ? 0 : 1);
}

}  // namespace delprop::worker
