/* Names that libbpf does not know. Nothing tells the type of the last. */
#include "objects.h"

SEC("classifier/ingress") int classify(void *ctx) { return 0; }
SEC("socket1") int filter(void *ctx) { return 0; }
SEC("sk_lookup/x") int steer(void *ctx) { return 1; }
SEC("tc/entry") int enter(void *ctx) { return 0; }
SEC("perf_event/x") int sample(void *ctx) { return 0; }
SEC("2/7") int numbered(void *ctx) { return 0; }
