# For each of three members: with two, losing either would stop the database. Fill in each placeholder,
# for instance with envsubst, and name the file as ETCD_CONFIG_FILE in /etc/default/etcd.
# Whoever reaches these ports can choose the primary, so keep them private.

name: ${ETCD_MEMBER}
data-dir: ${ETCD_DIRECTORY}
listen-client-urls: http://${ETCD_ADDRESS}
advertise-client-urls: http://${ETCD_ADDRESS}
listen-peer-urls: http://${ETCD_PEER}
initial-advertise-peer-urls: http://${ETCD_PEER}
initial-cluster: etcd1=http://${ETCD1_PEER},etcd2=http://${ETCD2_PEER},etcd3=http://${ETCD3_PEER}
initial-cluster-token: vantage
initial-cluster-state: new
# Patroni speaks to etcd through this gateway, which a configuration file leaves off.
enable-grpc-gateway: true
# Patroni writes every few seconds, and etcd would keep each version until it was full.
auto-compaction-mode: periodic
auto-compaction-retention: "1h"
