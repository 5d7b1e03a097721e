/* The application supplies the inner map. */
#include "objects.h"

struct { __uint(type, HASH_OF_MAPS); __uint(max_entries, 8); __uint(key_size, 4); __uint(value_size, 4); } outer SEC(".maps");

SEC("xdp") int look(void *ctx)
{
    int key = 0;
    void *inner = lookup(&outer, &key);
    long *value = inner ? lookup(inner, &key) : 0;
    return value && value[1] ? 1 : 2;
}
