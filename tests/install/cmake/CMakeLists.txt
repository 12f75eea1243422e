cmake_minimum_required(VERSION 3.19)
project(client C)

foreach(unsuitable 0.9 1.999 2 0.1...<1)
  find_package(mcflow ${unsuitable} QUIET)
  if(mcflow_FOUND)
    message(FATAL_ERROR "version ${mcflow_VERSION} was taken for ${unsuitable}")
  endif()
endforeach()
find_package(mcflow 1...<2 REQUIRED)

find_package(mcflow 1.0 REQUIRED)
add_executable(solve solve.c)
target_link_libraries(solve PRIVATE mcflow::mcflow)

add_executable(solve-static solve.c)
target_link_libraries(solve-static PRIVATE mcflow::static)

if(WITH_FORTRAN)
  enable_language(Fortran)
  add_executable(solve-fortran solve.f90 ${mcflow_FORTRAN_SOURCE})
  target_link_libraries(solve-fortran PRIVATE mcflow::mcflow)
endif()
