# From the project's root: docker build -f examples/Dockerfile -t assortsim .
FROM nvidia/cuda:13.0.0-devel-ubuntu24.04 AS build
COPY . /source
WORKDIR /source
RUN scripts/install-dependencies && cmake --preset release && cmake --build --preset release

# The CUDA runtime is linked in, so the base image is enough. Without a GPU, the cpu engine runs.
FROM nvidia/cuda:13.0.0-base-ubuntu24.04
RUN apt-get update && apt-get install -y --no-install-recommends libfmt9 libhwy1t64 libpugixml1v5 \
    libminizip1t64 libutf8proc3 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /source/build/release/assortsim /usr/local/bin/
ENTRYPOINT ["assortsim"]
