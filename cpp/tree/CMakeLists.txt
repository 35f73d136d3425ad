# One module for each vector width, as in ../lattice. Rows are too short to gain from AVX-512.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)

function(add_tree_width width)
  colred_add_module(tree_${width} ${sources})
  target_compile_definitions(tree_${width} PRIVATE COLRED_WIDTH=tree_${width})
  target_compile_options(tree_${width} PRIVATE -fno-math-errno -fno-trapping-math ${ARGN})
  set_target_properties(tree_${width} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

add_tree_width(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  add_tree_width(avx2 -mavx2 -mfma -mpopcnt)
endif()
