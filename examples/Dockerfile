# From the project's root: docker build -f examples/Dockerfile -t assortsim .
FROM nvidia/cuda:13.0.0-devel-ubuntu24.04 AS build
COPY . /source
WORKDIR /source
RUN scripts/install-dependencies && cmake --preset release && cmake --build --preset release \
    && cmake --install build/release --prefix /installed

# What is installed brings its libraries and the CUDA runtime, so the base image is enough.
# Without a GPU, the cpu engine runs.
FROM nvidia/cuda:13.0.0-base-ubuntu24.04
COPY --from=build /installed /usr/local
ENTRYPOINT ["assortsim"]
