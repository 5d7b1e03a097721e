/* Cilium has a kind of pinning of its own. */
#include "objects.h"

struct { __uint(type, ARRAY); __uint(max_entries, 1); __type(key, int); __type(value, int); __uint(pinning, 16); } unused SEC(".maps");

SEC("xdp") int pass(void *ctx) { return 2; }
