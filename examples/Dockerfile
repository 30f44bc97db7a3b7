# From the project's root: docker build -f examples/Dockerfile -t assortsim .
# CUDA 12.9 has machine code for every card from the V100 (sm_70) to sm_120, and runs on driver 525 or later.
FROM nvidia/cuda:12.9.1-devel-ubuntu24.04 AS build
COPY . /source
WORKDIR /source
RUN scripts/install-dependencies && cmake --preset release -DASSORTSIM_CUDA=ON && cmake --build --preset release \
    && cmake --install build/release --prefix /installed

# What is installed brings its libraries and the CUDA runtime. NVIDIA's own base image would make the container
# toolkit refuse most drivers older than its CUDA. Without a GPU, the cpu engine runs.
FROM ubuntu:24.04
ENV NVIDIA_VISIBLE_DEVICES=all NVIDIA_DRIVER_CAPABILITIES=compute,utility
# GKE mounts the driver there, and leaves it to the image to look.
ENV LD_LIBRARY_PATH=/usr/local/nvidia/lib64
COPY --from=build /installed /usr/local
ENTRYPOINT ["assortsim"]
