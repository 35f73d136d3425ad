cmake_minimum_required(VERSION 3.18)
project(colred LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

option(COLRED_WERROR "Treat compiler warnings as errors" OFF)
set(COLRED_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# Warnings and sanitizers, for every target that holds our code.
function(colred_compile_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${COLRED_WERROR}>:-Werror>)
  if(COLRED_SANITIZE)
    target_compile_options(${target} PRIVATE -g -fsanitize=${COLRED_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=${COLRED_SANITIZE})
  endif()
endfunction()

# The extension module colred._native.<name>.
function(colred_add_module name)
  nanobind_add_module(${name} NB_STATIC NOMINSIZE NB_SUPPRESS_WARNINGS ${ARGN})
  colred_compile_options(${name})
  install(TARGETS ${name} LIBRARY DESTINATION colred/_native)
endfunction()

file(GLOB module_lists CONFIGURE_DEPENDS cpp/*/CMakeLists.txt)
foreach(module_list ${module_lists})
  get_filename_component(folder ${module_list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
