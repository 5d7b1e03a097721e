/* Allocated objects, and the lists and trees that own them. */
#include "area.h"

struct item { u64 key; struct bpf_list_node link; };
struct leaf { u64 key; struct bpf_rb_node node; };
struct shared { struct bpf_refcount count; u64 key; struct bpf_list_node link, spare; struct bpf_rb_node node; };
struct bucket { struct bpf_spin_lock lock; struct bpf_list_head items TAG("contains:item:link"); };
struct shelf {
    struct bpf_spin_lock lock;
    struct bpf_list_head items TAG("contains:item:link");
    struct bpf_rb_root leaves TAG("contains:leaf:node");
    struct bpf_list_head recent TAG("contains:shared:link");
    struct bpf_rb_root sorted TAG("contains:shared:node");
};
typedef struct leaf leaf_t;
typedef struct shared shared_t;
struct stash { leaf_t KPTR *leaf; shared_t KPTR *shared; };
MAP(shelves, ARRAY, 2, u32, struct shelf);
MAP(stashes, ARRAY, 1, u32, struct stash);
struct bpf_spin_lock global_lock SEC(".data.list");
struct bpf_list_head global_items SEC(".data.list") TAG("contains:item:link");

/* Clang describes a struct in full only if something but a member's pointer uses it. */
int described(struct item *a UNUSED, leaf_t *b UNUSED, shared_t *c UNUSED) { return 0; }

#define MAKE(type, name) \
    struct type *name = NEW(struct type); \
    if (!name) \
        return 0
#define SHELF LOOKUP(struct shelf, shelf, shelves)
#define LOCKED(...) bpf_spin_lock(&shelf->lock); __VA_ARGS__; bpf_spin_unlock(&shelf->lock)
#define PUSH(head, node) bpf_list_push_back_impl(head, node, 0, 0)
#define ADD(root, node, less) bpf_rbtree_add_impl(root, node, less, 0, 0)
#define SHARE(object) ((struct shared *)bpf_refcount_acquire_impl(object, 0))

ACCEPT(TC, made_and_dropped) {
    MAKE(item, item);
    item->key = ctx->len;
    DROP(item);
    return 0;
}
REJECT(TC, leaked, "Unreleased reference") { return NEW(struct item) != 0; }
REJECT(TC, unchecked, "invalid mem access 'ptr_or_null_'") { return NEW(struct item)->key; }
REJECT(TC, dropped_unchecked, "Possibly NULL pointer") {
    DROP(NEW(struct item));
    return 0;
}
REJECT(TC, used_after_drop, "invalid mem access 'scalar'") {
    MAKE(item, item);
    DROP(item);
    return item->key;
}
REJECT(TC, dropped_by_its_node, "must have zero offset when passed to release func") {
    MAKE(item, item);
    DROP(&item->link);
    return 0;
}
REJECT(TC, not_a_struct, "must be of a struct") { return NEW(u64) != 0; }
REJECT(TC, type_is_unknown, "must be a known constant") { return bpf_obj_new_impl(sink, 0) != 0; }
REJECT(TC, past_the_object, "access beyond struct item") {
    MAKE(item, item);
    return item[1].key;
}
REJECT(TC, node_written, "direct access to bpf_list_node is disallowed") {
    MAKE(item, item);
    item->link.opaque[1] = 0;
    return 0;
}
ACCEPT(TC, object_as_a_buffer) {
    MAKE(item, item);
    bpf_map_lookup_elem(&shelves, &(u32){item->key});
    DROP(item);
    return 0;
}

ACCEPT(TC, pushed_and_popped) {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH(&shelf->items, &item->link); struct bpf_list_node *first = bpf_list_pop_front(&shelf->items));
    if (first)
        DROP(CONTAINER(first, struct item, link));
    return 0;
}
ACCEPT(TC, global_list) {
    MAKE(item, item);
    bpf_spin_lock(&global_lock);
    bpf_list_push_front_impl(&global_items, &item->link, 0, 0);
    bpf_spin_unlock(&global_lock);
    return 0;
}
ACCEPT(TC, list_in_an_object) {
    MAKE(bucket, shelf);
    struct item *item = NEW(struct item);
    if (item) {
        LOCKED(PUSH(&shelf->items, &item->link));
    }
    DROP(shelf);
    return 0;
}
REJECT(TC, pushed_without_the_lock, "must be held for bpf_list_head") {
    MAKE(item, item);
    return PUSH(&global_items, &item->link);
}
REJECT(TC, pushed_under_another_lock, "must be held for bpf_list_head") {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH(&global_items, &item->link));
    return 0;
}
REJECT(TC, pushed_to_a_list_of_other_things, "expects arg#1 bpf_list_node at offset=16 in struct shared") {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH(&shelf->recent, &item->link));
    return 0;
}
REJECT(TC, pushed_by_the_wrong_node, "but expected bpf_list_node at offset=16") {
    SHELF;
    MAKE(shared, shared);
    LOCKED(PUSH(&shelf->recent, &shared->spare));
    return 0;
}
REJECT(TC, pushed_to_a_tree, "bpf_list_head not found") {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH((void *)&shelf->leaves, &item->link));
    return 0;
}
REJECT(TC, pushed_from_the_stack, "expected pointer to allocated object") {
    struct item item = {};
    SHELF;
    LOCKED(PUSH(&shelf->items, &item.link));
    return 0;
}
REJECT(TC, head_read, "bpf_list_head cannot be accessed directly") {
    SHELF;
    return shelf->items.opaque[0];
}
REJECT(TC, popped_and_forgotten, "Unreleased reference") {
    SHELF;
    LOCKED(bpf_list_pop_front(&shelf->items));
    return 0;
}
REJECT(KPROBE, list_in_a_tracing_program, "tracing progs cannot use bpf_{list_head,rb_root} yet") {
    SHELF;
    return 0;
}

/* A reference that was given to a collection no longer owns its object, and ends with the lock. */
ACCEPT(TC, borrowed_under_the_lock) {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH(&shelf->items, &item->link); item->key++);
    return 0;
}
REJECT(TC, borrowed_after_the_lock, "invalid mem access 'scalar'") {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH(&shelf->items, &item->link));
    return item->key;
}
REJECT(TC, borrowed_pushed_again, "arg#1 expected pointer to allocated object") {
    SHELF;
    MAKE(item, item);
    LOCKED(PUSH(&shelf->items, &item->link); PUSH(&shelf->items, &item->link));
    return 0;
}
ACCEPT(TC, peeked) {
    SHELF;
    LOCKED(struct bpf_list_node *last = bpf_list_back(&shelf->items); if (last) sink = CONTAINER(last, struct item, link)->key);
    return 0;
}

#define KEY(pointer) CONTAINER(pointer, struct leaf, node)->key
static bool by_key(struct bpf_rb_node *a, const struct bpf_rb_node *b) { return KEY(a) < KEY(b); }
static bool by_chance(struct bpf_rb_node *a UNUSED, const struct bpf_rb_node *b UNUSED) { return sink & 1; }
static bool by_clock(struct bpf_rb_node *a, const struct bpf_rb_node *b UNUSED) { return KEY(a) < bpf_ktime_get_ns(); }
static bool unlocks(struct bpf_rb_node *a UNUSED, const struct bpf_rb_node *b UNUSED) { return bpf_spin_unlock(&global_lock); }
static INLINE int plant(bool (*less)(struct bpf_rb_node *, const struct bpf_rb_node *)) {
    SHELF;
    MAKE(leaf, leaf);
    LOCKED(ADD(&shelf->leaves, &leaf->node, less));
    return 0;
}
ACCEPT(TC, added) { return plant(by_key); }
REJECT(TC, comparison_calls_a_helper, "function calls are not allowed while holding a lock") { return plant(by_clock); }
REJECT(TC, comparison_unlocks, "can't spin_{lock,unlock} in rbtree cb") { return plant(unlocks); }
ACCEPT(TC, first_removed) {
    SHELF;
    LOCKED(struct bpf_rb_node *node = bpf_rbtree_first(&shelf->leaves); if (node) node = bpf_rbtree_remove(&shelf->leaves, node));
    if (node)
        DROP(CONTAINER(node, struct leaf, node));
    return 0;
}
ACCEPT(TC, descended) {
    SHELF;
    bpf_spin_lock(&shelf->lock);
    struct bpf_rb_node *node = bpf_rbtree_first(&shelf->leaves);
    for (int depth = 0; node && depth < 3; depth++)
        node = bpf_rbtree_left(&shelf->leaves, node);
    bpf_spin_unlock(&shelf->lock);
    return 0;
}
REJECT(TC, removed_and_forgotten, "Unreleased reference") {
    SHELF;
    MAKE(leaf, leaf);
    LOCKED(bpf_rbtree_remove(&shelf->leaves, &leaf->node));
    return 0;
}
REJECT(TC, first_dropped, "function calls are not allowed while holding a lock") {
    SHELF;
    LOCKED(struct bpf_rb_node *node = bpf_rbtree_first(&shelf->leaves); if (node) DROP(CONTAINER(node, struct leaf, node)));
    return 0;
}

ACCEPT(TC, in_a_list_and_a_tree) {
    SHELF;
    MAKE(shared, shared);
    struct shared *again = SHARE(shared);
    LOCKED(PUSH(&shelf->recent, &shared->link); ADD(&shelf->sorted, &again->node, by_chance));
    return 0;
}
REJECT(TC, share_leaked, "Unreleased reference") {
    MAKE(shared, shared);
    SHARE(shared);
    DROP(shared);
    return 0;
}
REJECT(TC, shared_without_a_count, "doesn't point to a type with bpf_refcount field") {
    MAKE(item, item);
    return SHARE(item) != 0;
}
REJECT(TC, share_of_a_borrowed_object_may_fail, "Possibly NULL pointer") {
    SHELF;
    MAKE(shared, shared);
    LOCKED(PUSH(&shelf->recent, &shared->link); struct shared *again = SHARE(shared));
    DROP(again);
    return 0;
}
ACCEPT(TC, stashed) {
    LOOKUP(struct stash, stash, stashes);
    MAKE(leaf, leaf);
    struct leaf *old = bpf_kptr_xchg(&stash->leaf, leaf);
    if (old)
        DROP(old);
    return 0;
}
REJECT(TC, stashed_as_another_type, "invalid kptr access") {
    LOOKUP(struct stash, stash, stashes);
    MAKE(item, item);
    return bpf_kptr_xchg(&stash->leaf, item) != 0;
}
ACCEPT(TC, shared_from_a_stash) {
    LOOKUP(struct stash, stash, stashes);
    struct shared *seen = stash->shared;
    if (seen && (seen = SHARE(seen)))
        DROP(seen);
    return 0;
}
