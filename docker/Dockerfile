# Build from the repository's root: docker build -f docker/Dockerfile .
FROM python:3.11-slim AS build
RUN python -m venv /opt/enface
WORKDIR /source
COPY requirements.txt ./
RUN /opt/enface/bin/pip install --no-cache-dir --requirement requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY alignment alignment
COPY ebooks ebooks
COPY enface enface
COPY locale locale
COPY reader reader
COPY static static
COPY templates templates
RUN /opt/enface/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home enface && install --directory --mode 700 --owner enface /data /var/cache/enface
COPY --from=build /opt/enface /opt/enface
ENV PATH=/opt/enface/bin:$PATH ENFACE_DATA_DIR=/data NUMBA_CACHE_DIR=/var/cache/enface
USER 10001
WORKDIR /data
# Compiled for the builder's processor. Another kind compiles them again on its first start.
RUN python -c "from alignment import warmup; warmup.warm_up(); warmup.warm_up_phrases()"
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=15s --start-period=60s CMD ["python", "-m", "enface.probe", "web", "8000"]
ENTRYPOINT ["enface"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
