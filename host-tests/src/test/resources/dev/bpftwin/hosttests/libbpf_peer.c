/* The benchmark's loops in C on libbpf. Java calls each whole loop once, so the call costs nothing that shows. */
#include <bpf/bpf.h>
#include <bpf/btf.h>
#include <bpf/libbpf.h>

enum { KEYS = 1024 };

static struct ring_buffer *ring;
static int table, filler;
static long sum;

static int add(void *unused, void *event, size_t size)
{
    (void)unused, (void)size;
    sum += *(long *)event;
    return 0;
}

int load(const char *path)
{
    struct bpf_object *object = bpf_object__open(path);

    if (!object || bpf_object__load(object))
        return -1;
    table = bpf_object__find_map_fd_by_name(object, "table");
    filler = bpf_program__fd(bpf_object__find_program_by_name(object, "fill"));
    ring = ring_buffer__new(bpf_object__find_map_fd_by_name(object, "ring"), add, NULL, NULL);
    for (unsigned key = 0; key < KEYS; key++)
        if (bpf_map_update_elem(table, &key, &(long){key}, BPF_ANY))
            return -1;
    return ring ? 0 : -1;
}

long lookups(unsigned count)
{
    long total = 0, value;

    for (unsigned i = 0; i < count; i++) {
        unsigned key = i % KEYS;

        if (!bpf_map_lookup_elem(table, &key, &value))
            total += value;
    }
    return total;
}

int fill(int mixed)
{
    long argument = mixed != 0;
    LIBBPF_OPTS(bpf_test_run_opts, options, .ctx_in = &argument, .ctx_size_in = sizeof(argument));

    return bpf_prog_test_run_opts(filler, &options);
}

long drain(void)
{
    sum = 0;
    ring_buffer__consume(ring);
    return sum;
}

int find(const char *path, const char *name)
{
    struct btf *btf = btf__parse_raw(path);
    int id = btf ? btf__find_by_name_kind(btf, name, BTF_KIND_STRUCT) : -1;

    btf__free(btf);
    return id;
}
