cmake_minimum_required(VERSION 3.18...3.30)
project(pivotplan LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

option(PIVOTPLAN_STRICT "Treat warnings as errors" OFF)
option(PIVOTPLAN_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

if(PIVOTPLAN_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()

nanobind_add_module(_core NOMINSIZE cpp/bindings/module.cpp)
install(TARGETS _core LIBRARY DESTINATION pivotplan)

# The algorithms and their bindings are written once, and compiled once for each kernel. The kernel's folder
# supplies the headers that they include (cell.hpp, grid.hpp, rules.hpp...), and KERNEL is their namespace.
file(GLOB_RECURSE generic CONFIGURE_DEPENDS cpp/algorithms/*.cpp cpp/bindings/*.cpp)
list(FILTER generic EXCLUDE REGEX "module\\.cpp$")
foreach(kernel planar spatial)
    file(GLOB own CONFIGURE_DEPENDS cpp/${kernel}/*.cpp)
    add_library(${kernel} OBJECT ${own} ${generic})
    target_compile_definitions(${kernel} PRIVATE KERNEL=${kernel})
    target_include_directories(${kernel} PRIVATE cpp/${kernel} cpp/algorithms cpp/bindings)
    target_link_libraries(${kernel} PRIVATE nanobind-static Threads::Threads)
    if(NOT MSVC)
        target_compile_options(${kernel} PRIVATE -Wall -Wextra $<$<BOOL:${PIVOTPLAN_STRICT}>:-Werror>)
    endif()
    target_link_libraries(_core PRIVATE ${kernel})
endforeach()
set_target_properties(nanobind-static PROPERTIES SYSTEM ON)
