# One module for each vector width, from the same sources. Separate modules keep the linker from
# sharing an inline function between widths, which would put AVX-512 code on any CPU's path.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)

function(add_width width)
  colred_add_module(lattice_${width} ${sources})
  target_compile_definitions(lattice_${width} PRIVATE COLRED_WIDTH=${width}
                                                      COLRED_MODULE=lattice_${width})
  target_compile_options(lattice_${width} PRIVATE -fno-math-errno ${ARGN})
  set_target_properties(lattice_${width} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

add_width(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  set(avx2 -mavx2 -mfma -mpopcnt)
  add_width(avx2 ${avx2})
  add_width(avx512 ${avx2} -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
endif()
