#pragma once

#include <boost/multiprecision/cpp_int.hpp>

namespace delprop {

/// A number of answers, exact at any size. Hot loops use std::uint64_t whenever the total fits.
using Count =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

}  // namespace delprop
