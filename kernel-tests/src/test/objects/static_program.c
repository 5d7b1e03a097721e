/* Cilium's tail calls are static. */
#include "objects.h"

SEC("xdp") static int hidden(void *ctx) { return 2; }
SEC("xdp") int shown(void *ctx) { return 2; }
