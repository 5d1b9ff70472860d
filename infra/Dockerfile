# From the root of the repository: docker build -f infra/Dockerfile -t cellfree-sweep .
FROM node:24-bookworm AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build
# What the package holds, with its run-time dependencies and the native kernel.
RUN npm pack --ignore-scripts && tar -xzf cellfree-sweep-*.tgz \
    && npm prune --omit=dev --ignore-scripts && mv node_modules build package/
# The files have the modes of the checkout, which may keep all but their owner out.
RUN chmod -R u=rwX,go=rX package && chmod 755 package/dist/bundle/main.js

FROM node:24-bookworm-slim
# Debian's packages that your own code needs as well, such as "octave" for .m files.
ARG EXTRA_PACKAGES=""
RUN apt-get update \
    && apt-get install -y --no-install-recommends python3 python3-numpy python3-scipy $EXTRA_PACKAGES \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /source/package /opt/cellfree
RUN ln -s /opt/cellfree/dist/bundle/main.js /usr/local/bin/cellfree
# The image's user `node`, by number so that Kubernetes can see that it is not root.
USER 1000:1000
WORKDIR /home/node
EXPOSE 3000
ENTRYPOINT ["cellfree"]
CMD ["--help"]
