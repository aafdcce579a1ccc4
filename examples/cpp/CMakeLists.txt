cmake_minimum_required(VERSION 3.22)
project(example LANGUAGES CXX)

set(ISOGON_REPOSITORY "" CACHE STRING "A git URL to build isogon from, in place of an installed one")
if(ISOGON_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(isogon GIT_REPOSITORY ${ISOGON_REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(isogon)
else()
  find_package(isogon 0.1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE isogon::isogon)
