# Each source file one folder down is a program named after it: benchmarks/bench_kernel.cpp gives bench_kernel.
file(GLOB programs CONFIGURE_DEPENDS benchmarks/*.cpp examples/*.cpp tools/*.cpp)
foreach(program IN LISTS programs)
  get_filename_component(name ${program} NAME_WE)
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE svdsbtl_internals Threads::Threads)
endforeach()
