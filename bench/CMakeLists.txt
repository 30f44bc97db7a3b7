# igraph and SuiteSparse are rivals to time against. Only this program links them, never the product.
find_package(benchmark REQUIRED)
find_path(igraph_INCLUDE_DIR igraph.h PATH_SUFFIXES igraph REQUIRED)
find_path(btf_INCLUDE_DIR btf.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(igraph_LIBRARY igraph REQUIRED)
find_library(btf_LIBRARY btf REQUIRED)

add_executable(assortsim_bench stages.cpp)
target_include_directories(assortsim_bench SYSTEM PRIVATE ${igraph_INCLUDE_DIR} ${btf_INCLUDE_DIR})
target_link_libraries(assortsim_bench PRIVATE assortsim_core benchmark::benchmark_main ${igraph_LIBRARY} ${btf_LIBRARY})

add_executable(assortsim_mock_jobs mock_jobs.cpp)
target_include_directories(assortsim_mock_jobs PRIVATE ../tests/support)
target_link_libraries(assortsim_mock_jobs PRIVATE assortsim_core)

foreach(name many_fits flaw_costs verdicts)
  add_executable(assortsim_${name} ${name}.cpp)
  target_link_libraries(assortsim_${name} PRIVATE assortsim_core)
endforeach()
