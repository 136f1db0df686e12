cmake_minimum_required(VERSION 3.25)
project(SafeTimeouts LANGUAGES CXX)

set(PARAPET_GIT "" CACHE STRING "A git URL to build Parapet from. If empty, the installed one is used")
if(PARAPET_GIT)
  include(FetchContent)
  FetchContent_Declare(Parapet GIT_REPOSITORY ${PARAPET_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(Parapet)
else()
  find_package(Parapet 0.1 REQUIRED)
endif()

add_executable(safe_timeouts safe_timeouts.cpp)
target_link_libraries(safe_timeouts PRIVATE Parapet::parapet)
