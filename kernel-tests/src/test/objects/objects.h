#define SEC(name) __attribute__((section(name), used))
#define __uint(name, value) int (*name)[value]
#define __type(name, type) typeof(type) *name
#define __array(name, type) typeof(type) *name[]

enum { HASH = 1, ARRAY = 2, PROG_ARRAY = 3, PERF_EVENT_ARRAY = 4, LPM_TRIE = 11, HASH_OF_MAPS = 13, RINGBUF = 27 };

struct xdp_md { unsigned data, data_end; };

static void *(*const lookup)(void *map, const void *key) = (void *)1;
static long (*const tail_call)(void *ctx, void *map, unsigned index) = (void *)12;
static long (*const perf_event_output)(void *ctx, void *map, unsigned long flags, void *data, unsigned long size) = (void *)25;
static long (*const xdp_adjust_tail)(struct xdp_md *ctx, int delta) = (void *)65;
static long (*const ringbuf_output)(void *ring, void *data, unsigned long size, unsigned long flags) = (void *)130;

char LICENSE[] SEC("license") = "GPL";
