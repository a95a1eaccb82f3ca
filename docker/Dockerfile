# Build from the project's root: docker build -f docker/Dockerfile .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl streams-app -am package \
 && mkdir /plugins && cp -r connectors/target/undercount-connect-*/undercount /plugins/

# A Kafka Connect worker with the source plugin. The base image's user is not root.
FROM apache/kafka:4.1.0 AS connect
COPY --from=build /plugins /opt/plugins
COPY docker/connect/worker.properties /opt/worker.properties
CMD ["/opt/kafka/bin/connect-distributed.sh", "/opt/worker.properties"]

FROM eclipse-temurin:17-jre-jammy AS service
RUN useradd --system --uid 10001 undercount && install -d -o undercount /data
COPY --from=build /src/streams-app/target/dist/undercount /opt/undercount
USER 10001
# On this address the service refuses to start without credentials.
ENV PATH=/opt/undercount/bin:$PATH JAVA_OPTS=-Xmx1g UNDERCOUNT_DATA_DIR=/data UNDERCOUNT_HTTP_HOST=0.0.0.0
VOLUME /data
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:8080/health/readiness"]
ENTRYPOINT ["undercount"]
CMD ["serve"]
