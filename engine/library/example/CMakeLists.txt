cmake_minimum_required(VERSION 3.16)
project(delprop_example LANGUAGES CXX)

find_package(delprop 0.1 REQUIRED)
add_executable(example example.cc)
target_link_libraries(example PRIVATE delprop::delprop)
