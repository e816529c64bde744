// The protocol between the server and a worker: frames that hold a one-byte tag and then its content. Both
// sides are the same program, so none of this is public.
#pragma once

#include <string>
#include <string_view>

#include "daemon/rpc/framing.h"

namespace delprop::worker {

/// The worker answers each Job with any number of Progress frames, and then one Result, Failure or Fatal.
enum class Tag : char {
  Job = 'J',       ///< Starts a job: {command, argument, text, name, file, dataFolder}.
  Cancel = 'C',    ///< Abandons the job. It is ignored if the job has already ended.
  Stop = 'S',      ///< Ends the job's search, with its best result so far.
  Progress = 'P',  ///< A line of plain text for the user.
  Result = 'R',    ///< The reply to the command, which the server passes on without parsing it.
  Failure = 'F',   ///< The job failed. The content is the JSON of failure_of().
  Fatal = 'X',     ///< The job failed, with the same content as Failure, and the worker is exiting.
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
