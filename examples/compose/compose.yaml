# One Elasticsearch node with security on, for trying the provider and for `make testacc`.
# It speaks plain HTTP, listens on loopback only, and keeps nothing after `down`.
#
#   export ELASTICSEARCH_ENDPOINTS=http://127.0.0.1:9200
#   export ELASTICSEARCH_USERNAME=elastic ELASTICSEARCH_PASSWORD=changeme
#   STACK_VERSION=8.19.15 docker compose -f examples/compose/compose.yaml up --wait
name: esroles

services:
  elasticsearch:
    image: elasticsearch:${STACK_VERSION:-8.19.15}
    ports:
      - "127.0.0.1:9200:9200"
    environment:
      # Not ELASTICSEARCH_PASSWORD, which may hold the password of a cluster that matters.
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD:-changeme}
      ES_JAVA_OPTS: -Xms1g -Xmx1g
      discovery.type: single-node
      xpack.security.enabled: "true"
      xpack.security.http.ssl.enabled: "false"
      # Document and field security need more than the basic licence.
      xpack.license.self_generated.type: trial
      # On a nearly full disk, the security index would get no shard.
      cluster.routing.allocation.disk.threshold_enabled: "false"
    healthcheck:
      # The licence arrives a moment after the node first answers.
      test:
        - CMD-SHELL
        - curl --silent --fail --user "elastic:$$ELASTIC_PASSWORD" http://127.0.0.1:9200/_license | grep -q trial
      interval: 5s
      timeout: 5s
      retries: 60
