/* Each map has one field wrong. */
#include "objects.h"

#define MAP(name, kind, key, flags) \
    struct { __uint(type, kind); __uint(max_entries, 4); __uint(key_size, key); __uint(value_size, 16); __uint(map_flags, flags); } name SEC(".maps")

MAP(long_key, ARRAY, 8, 0);
MAP(preallocated, LPM_TRIE, 8, 0);
MAP(unknown, 99, 4, 0);
MAP(unused, HASH, 0, 0);

SEC("xdp") int uses_long_key(void *ctx) { long key = 0; return !lookup(&long_key, &key); }
SEC("xdp") int uses_preallocated(void *ctx) { long key = 0; return !lookup(&preallocated, &key); }
SEC("xdp") int uses_unknown(void *ctx) { long key = 0; return !lookup(&unknown, &key); }
SEC("xdp") int uses_none(void *ctx) { return 2; }
