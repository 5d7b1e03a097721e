/* What the tests' programs need of libbpf's and the kernel's headers. */
#define SEC(name) __attribute__((section(name), used))
#define __uint(name, value) int (*name)[value]
#define __type(name, type) typeof(type) *name
#define __array(name, type) typeof(type) *name[]
#define __ksym __attribute__((section(".ksyms")))
#define __kconfig __attribute__((section(".kconfig")))
#define __weak __attribute__((weak))
#define __hidden __attribute__((visibility("hidden")))
#define __noinline __attribute__((noinline))
#define __tag(text) __attribute__((btf_decl_tag(text)))
#define __relocatable __attribute__((preserve_access_index))

enum { HASH = 1, ARRAY = 2, PROG_ARRAY = 3, PERF_EVENT_ARRAY = 4, ARRAY_OF_MAPS = 12, RINGBUF = 27, ARENA = 33 };

#define MAP(kind, entries) __uint(type, kind); __uint(max_entries, entries); __type(key, int)

static void *(*const lookup)(void *map, const void *key) = (void *)1;
static long (*const tail_call)(void *ctx, void *map, unsigned index) = (void *)12;
static long (*const loop)(unsigned times, void *callback, void *data, unsigned long flags) = (void *)181;

char LICENSE[] SEC("license") = "GPL";
