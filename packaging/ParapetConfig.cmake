# find_package(Parapet) gives the target Parapet::parapet.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/ParapetTargets.cmake)
