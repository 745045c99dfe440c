cmake_minimum_required(VERSION 3.18...3.30)
project(pivotplan LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# The files in cpp/ are shared. Each folder below it is one extension: cpp/core/ is pivotplan._core.
find_package(Threads REQUIRED)
file(GLOB shared CONFIGURE_DEPENDS cpp/*.cpp)
add_library(world STATIC ${shared})
set_target_properties(world PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(world PUBLIC cpp)

file(GLOB extensions CONFIGURE_DEPENDS cpp/*/bindings.cpp)
foreach(bindings ${extensions})
    get_filename_component(folder ${bindings} DIRECTORY)
    get_filename_component(name ${folder} NAME)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    nanobind_add_module(_${name} NOMINSIZE ${sources})
    target_link_libraries(_${name} PRIVATE world Threads::Threads)
    install(TARGETS _${name} LIBRARY DESTINATION pivotplan)
endforeach()
