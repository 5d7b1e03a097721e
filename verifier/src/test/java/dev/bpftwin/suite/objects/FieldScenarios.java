package dev.bpftwin.suite.objects;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.witnesses.internal.script.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Random structs with special fields, loaded and then used as the values of maps. */
final class FieldScenarios {
    private static final List<String> NAMES = List.of(
            "bpf_spin_lock",
            "bpf_list_head",
            "bpf_list_node",
            "bpf_rb_root",
            "bpf_rb_node",
            "bpf_refcount",
            "bpf_timer",
            "bpf_wq",
            "bpf_task_work",
            "bpf_res_spin_lock");
    private static final int[] SIZES = {4, 16, 24, 16, 32, 4, 16, 16, 8, 4};
    private static final int LOCK = 0;
    private static final int LIST_HEAD = 1;
    private static final int LIST_NODE = 2;
    private static final int RB_ROOT = 3;
    private static final List<String> TAGS =
            List.of("kptr", "kptr", "kptr_untrusted", "kptr_ref", "percpu_kptr", "uptr", "rcu");
    private static final List<String> POINTEES =
            List.of("task_struct", "prog_test_ref_kfunc", "inode", "sk_buff", "own");
    private static final List<MapType> MAPS =
            List.of(MapType.ARRAY, MapType.LRU_HASH, MapType.PERCPU_HASH, MapType.PERCPU_ARRAY, MapType.TASK_STORAGE);
    private static final int STRUCTS = 3;

    private final Random random;
    private final Types types = new Types();
    private final int firstSpecial = Types.LONG + 1;
    private final int firstStruct = firstSpecial + NAMES.size();
    private final int[] sizes = new int[STRUCTS];
    private final StringBuilder description = new StringBuilder();

    private FieldScenarios(Random random) {
        this.random = random;
        for (int i = 0; i < NAMES.size(); i++) {
            types.struct(NAMES.get(i), SIZES[i]);
        }
        for (int i = 0; i < STRUCTS; i++) {
            types.struct("", 0);
        }
        for (int i = 0; i < STRUCTS; i++) {
            fill(i);
        }
    }

    static void random(Session session, long seed, int count) {
        Random random = new Random(seed);
        for (int i = 0; i < count; i++) {
            FieldScenarios sample = new FieldScenarios(random);
            byte[] blob = sample.types.bytes();
            MapCreate map = MapScenarios.good(MAPS.get(random.nextInt(MAPS.size())))
                    .valueSize(sample.sizes[STRUCTS - 1])
                    .btfKeyTypeId(Types.INT)
                    .btfValueTypeId(sample.firstStruct + STRUCTS - 1)
                    .build();
            int flags = map.flags() | (random.nextInt(8) == 0 ? MapCreate.WRONLY_PROG : 0);
            session.scenario(sample.description + " in map type " + map.type(), run -> {
                Descriptor btf = run.btf(blob);
                Descriptor made = btf == null
                        ? null
                        : run.note(run.kernel.createMap(
                                map.toBuilder().flags(flags).btf(btf).build()));
                if (made != null) {
                    // A map with special fields cannot be frozen, which shows whether the kernel saw any.
                    run.attempt(() -> run.kernel.freeze(made));
                }
            });
        }
    }

    private void fill(int index) {
        List<BtfType.Member> members = new ArrayList<>();
        description.append(" s").append(index).append(" {");
        int offset = 0;
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            int choice = random.nextInt(16);
            if (choice == LIST_HEAD || choice == RB_ROOT) {
                offset = special(members, index, LOCK, offset);
            }
            if (choice < NAMES.size()) {
                offset = special(members, index, choice, offset);
            } else if (choice == NAMES.size() && index > 0) {
                offset = add(members, "s" + (index - 1), firstStruct + index - 1, sizes[index - 1], offset);
            } else if (choice < 13) {
                offset = special(members, index, LIST_NODE, offset);
            } else {
                offset = pointer(members, offset);
            }
        }
        description.append(" }");
        sizes[index] = (offset + 7) & -8;
        types.builder.set(
                firstStruct + index, new BtfType.Composite(BtfKind.STRUCT, "s" + index, sizes[index], members));
    }

    private int special(List<BtfType.Member> members, int owner, int kind, int offset) {
        if (kind == LIST_HEAD || kind == RB_ROOT) {
            String tag = "contains:s" + random.nextInt(STRUCTS) + ":" + NAMES.get(kind + 1);
            types.add(new BtfType.DeclTag(tag, firstStruct + owner, members.size(), false));
            description.append(' ').append(tag);
        }
        return add(members, NAMES.get(kind), firstSpecial + kind, SIZES[kind], offset);
    }

    private int pointer(List<BtfType.Member> members, int offset) {
        String tag = TAGS.get(random.nextInt(TAGS.size()));
        int choice = random.nextInt(POINTEES.size() + STRUCTS);
        int target = choice < STRUCTS ? firstStruct + choice : types.struct(POINTEES.get(choice - STRUCTS), 8);
        String name = tag + "_to_" + (choice < STRUCTS ? "s" + choice : POINTEES.get(choice - STRUCTS));
        return add(members, name, types.pointer(types.modifier(BtfKind.TYPE_TAG, tag, target)), 8, offset);
    }

    private int add(List<BtfType.Member> members, String name, int type, int size, int after) {
        int length = random.nextInt(8) == 0 ? random.nextInt(7) : 1;
        int offset = random.nextInt(16) == 0 ? after : (after + 7) & -8;
        members.add(Types.member(name, length == 1 ? type : types.array(type, length), offset));
        description
                .append(' ')
                .append(name)
                .append('[')
                .append(length)
                .append("]@")
                .append(offset);
        return offset + Math.max(1, size * length);
    }
}
