cmake_minimum_required(VERSION 3.16)
project(recurra_examples C CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(recurra 0.1 REQUIRED)

add_executable(lfsr lfsr.c)
target_link_libraries(lfsr recurra::recurra)

add_executable(relations relations.cpp)
target_link_libraries(relations recurra::static)
